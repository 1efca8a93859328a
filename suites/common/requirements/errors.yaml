# When an Error is sent, and what it holds.

error-answers-an-error-event:
  text: An Error reports something wrong with a message that was received. A valid message in its proper place draws none.
  level: must
  m2ua: 3.3.3.1 p44.7
  m3ua: 3.8.1 p63.8
  sua: 3.7.1 p56.5
  everyMessage: true

message-fits-state-and-role:
  text: A node sends only the messages that the procedures give to its role, and an acknowledgement or a response only to a request, as section 3 says of each.
  level: must
  m2ua: 4.3.4 p65.5
  m3ua: 4.3.4 p79.6
  sua: 4.3.4 p100.6
  everyMessage: true

error-never-answers-error:
  text: An Error is never answered with an Error.
  level: must
  m2ua: 3.3.3.1 p44.8 keyword
  m3ua: 3.8.1 p63.8 keyword

error-reaches-management:
  text: Layer management is told of an Error that was received.
  level: must
  m2ua: 4.2.1 p60.8
  m3ua: 4.2.1 p72.8
  sua: 4.2.1 p95.3
  unobservable: It happens at the boundary to layer management, which no peer sees.

error-invalid-version:
  text: A message of an unsupported version draws an Error "Invalid Version" in the version that the node supports.
  level: must
  m2ua: 3.3.3.1 p46.1 should
  m3ua: 3.8.1 p65.2
  sua: 3.9.12 p65.5

error-unsupported-class:
  text: A message of an unsupported class draws an Error "Unsupported Message Class".
  level: must
  m2ua: 3.3.3.1 p46.8 should
  m3ua: 3.8.1 p65.3
  sua: 3.9.12 p66.1

error-unsupported-type:
  text: A message of an unsupported type draws an Error "Unsupported Message Type".
  level: must
  m2ua: 8.2.2 p87.7 keyword
  m3ua: 7.3.2 p115.7 keyword
  sua: 7.3.2 p122.10 keyword

error-unsupported-has-diagnostic:
  text: An Error about an unsupported class or type carries the first 40 octets of the message as Diagnostic Information.
  level: must
  m3ua: 3.8.1 p65.3 keyword

error-diagnostic-quotes-message:
  text: Diagnostic Information, where an Error has any, holds the offending message or its first 40 octets.
  level: should
  m2ua: 3.3.3.1 p47.7 keyword
  m3ua: 3.8.1 p67.5 keyword

error-unexpected-message:
  text: A known message that does not fit the state may draw an Error "Unexpected Message", or be dropped in silence.
  level: may
  m2ua: 3.3.3.1 p46.4 reading
  m3ua: 3.8.1 p65.6 keyword
  sua: 3.9.12 p66.4 keyword

error-unexpected-names-context:
  text: An Error "Unexpected Message" repeats the Routing Contexts of the message that it is about.
  level: should
  m3ua: 3.8.1 p66.1 keyword
  sua: 3.9.12 p66.4 keyword

error-protocol-error:
  text: An anomaly that has no code of its own may draw an Error "Protocol Error". No RFC says which anomalies a node has to notice.
  level: may
  m2ua: 3.3.3.1 p46.5 reading
  m3ua: 3.8.1 p66.2 reading
  sua: 3.9.12 p66.5 reading

error-invalid-stream:
  text: A message on a stream where it does not belong draws an Error "Invalid Stream Identifier".
  level: must
  m2ua: 3.3.3.1 p46.6 should
  m3ua: 3.8.1 p66.3
  sua: 3.9.12 p66.6

error-invalid-value:
  text: A parameter with an undefined value draws an Error "Invalid Parameter Value".
  level: must
  m2ua: 3.3.3.1 p47.3
  m3ua: 3.8.1 p66.7
  sua: 3.9.12 p66.10

error-parameter-field:
  text: A parameter with a wrong length draws an Error "Parameter Field Error".
  level: should
  m2ua: 3.3.3.1 p47.4
  m3ua: 3.8.1 p66.8
  sua: 3.9.12 p66.11

error-unexpected-parameter:
  text: A parameter that does not belong draws an Error "Unexpected Parameter". M3UA and SUA may pass over it instead, as may M2UA if the tag is unknown.
  level: should
  m2ua: 3.3.3.1 p47.5
  m3ua: 3.8.1 p66.9
  sua: 3.9.12 p67.1

error-missing-parameter:
  text: A message without one of its mandatory parameters draws an Error "Missing Parameter".
  level: should
  m2ua: 3.3.3.1 p47.6
  m3ua: 3.8.1 p67.1
  sua: 3.9.12 p67.3

error-missing-context:
  text: Traffic or destination state without a Routing Context, from an ASP that serves several, draws an Error.
  level: must
  roles: [sgp, ipsp]
  m3ua: 3.8.1 p67.1
  sua: 3.9.12 p67.5 reading may

error-invalid-key:
  text: A message with a Routing Context or an Interface Identifier that is not configured draws the Error for that.
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.3.1 p46.2 should
  m3ua: 3.8.1 p67.2
  sua: 3.9.12 p67.4 should

error-names-invalid-key:
  text: An Error about an invalid Routing Context or Interface Identifier carries the invalid value.
  level: must
  m2ua: 3.3.3.1 p46.2 keyword
  m3ua: 3.8.1 p67.2 keyword
  sua: 3.9.12 p67.4 keyword

error-blocking-names-context:
  text: An Error that refuses an ASP Active for management reasons repeats its Routing Contexts.
  level: should
  roles: [sgp, ipsp]
  m3ua: 3.8.1 p66.4 keyword
  sua: 3.9.12 p66.7 keyword

error-invalid-network-appearance:
  text: A message with a Network Appearance that is not configured draws an Error "Invalid Network Appearance".
  level: must
  roles: [sgp]
  m3ua: 3.8.1 p66.11

error-names-network-appearance:
  text: An Error "Invalid Network Appearance" carries the invalid value.
  level: must
  roles: [sgp]
  m3ua: 3.8.1 p66.11 keyword
