# Connectionless transfer, addresses and the relay function.

class-0-supported:
  text: Every node supports protocol class 0.
  level: must
  section: 3.10.9 p84.6

protocol-class-kept:
  text: A message is carried in the protocol class that its sender chose.
  level: must
  roles: [sgp]
  section: 1.4.2 p9.12

data-is-the-users:
  text: The Data parameter holds the SCCP user's data, and not the SCCP message around it.
  level: must
  section: 3.1 p20.5 keyword

return-only-on-request:
  text: A CLDR answers only a CLDT that has the return option set.
  level: must
  section: 3.2.2 p25.5

return-goes-to-sender:
  text: A CLDR is addressed to the sender of the message that it returns.
  level: should
  section: 3.2.2 p25.5 reading

return-reaches-sender:
  text: A CLDR is passed on to the user that it is for, as a notice, or relayed towards it.
  level: should
  section: 3.2.2 p25.5 reading

undeliverable-returned:
  text: A message that matches no routing key, or whose ASP is not available, may be returned, dropped or sent to a default AS.
  level: may
  section: 1.5.1 p12.5

expired-traffic-returned:
  text: Traffic that a gateway flushes when T(r) runs out is returned, if it has the return option set.
  level: should
  roles: [sgp]
  section: 1.5.1 p12.4

hop-counter-decremented:
  text: A relay that routes on a global title counts the SS7 Hop Counter down. One that routes on a point code does not raise it.
  level: must
  roles: [sgp]
  section: 1.5.3 p13.4

hop-counter-violation:
  text: A message whose SS7 Hop Counter reaches zero is not sent on. It is returned or refused for a hop counter violation.
  level: must
  roles: [sgp]
  section: 1.5.3 p13.4

relay-keeps-parties:
  text: A message reaches an ASP with an address that leads back to its sender, and one that selects the user.
  level: should
  roles: [sgp]
  section: A.3.1 p128.9 reading

address-forms-valid:
  text: An address may route on a global title, on SSN and point code, on a host name, or on SSN and IP address. None of these is a fault of form.
  level: should
  section: 3.10.2 p75.7

source-address-has-point-code:
  text: From an SGP to an ASP, a Source Address that routes on SSN and point code has the point code.
  level: must
  roles: [sgp]
  section: 3.10.2 p75.9

destination-address-has-point-code:
  text: From an ASP to an SS7 node, a Destination Address that routes on SSN and point code has the point code.
  level: must
  roles: [asp]
  section: 3.10.2 p75.9

optional-parameters-accepted:
  text: A CLDT may carry a hop counter, an importance, a priority, a Correlation ID, and a Segmentation parameter that marks it as whole.
  level: should
  section: 3.2.1 p25.2 reading

segments-reassembled:
  text: A node that claims reassembly passes the segments of a message to its user as one, in their order.
  level: should
  section: 3.10.23 p91.3 reading

reassembly-failure-reported:
  text: A node that cannot segment or reassemble a message may tell its peer so.
  level: may
  section: 4.7.1 p115.8

routing-context-first:
  text: The Routing Context is the first parameter, except where the diagram of a message shows otherwise.
  level: should
  section: 3.9.6 p63.2 keyword
  everyMessage: true

mandatory-before-optional:
  text: Mandatory parameters come before optional ones, except for Data and where the diagram of a message shows otherwise.
  level: should
  section: 3.1.5 p23.10 keyword
  everyMessage: true

ordered-delivery-selected:
  text: Messages of classes 1 to 3 are given to SCTP for ordered delivery; those of class 0 need not be.
  level: must
  section: 1.5.4 p13.10 keyword
  everyMessage: true

priority-included-where-used:
  text: In a network that has message priorities, such as an ANSI one, CLDT, CLDR, CORE, COAK and CODT carry a Message Priority.
  level: must
  section: 3.10.20 p89.9 keyword
