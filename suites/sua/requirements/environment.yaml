# Statements about what lies behind a node, or about the protocol's own future.

routing-key-in-one-network:
  text: Routing keys exclude each other, and none spans several network appearances.
  level: must
  roles: [sgp, ipsp]
  section: 1.2.2 p5.4 keyword
  unobservable: It is a rule for provisioning, which no message shows.

sccp-management-interworking:
  text: A gateway turns SCCP management on the SS7 side into SNM messages and back, and may pass an ASP's congestion on.
  level: should
  roles: [sgp]
  section: 1.4.5 p11.2
  unobservable: The SS7 side is not seen. The SNM messages that result have requirements of their own.

response-returns-to-its-sgp:
  text: An ASP sends a response to the SGP that the message came from, under the same Routing Context.
  level: must
  roles: [asp]
  section: 1.5.2 p12.9
  unobservable: Only the ASP's user knows which message responds to which.

diagnostic-information-is-free:
  text: Diagnostic Information may hold anything that bears on the error, such as the start of the message or its Traffic Mode Type.
  level: may
  section: 3.9.7 p63.4
  unobservable: The parameter is optional, and any content is allowed.

asp-identifier-where-address-is-dynamic:
  text: A Notify carries an ASP Identifier where the gateway cannot tell its ASPs by address and port.
  level: must
  roles: [sgp, ipsp]
  section: 3.7.2 p57.8 keyword
  unobservable: How a gateway tells its ASPs apart is a matter of provisioning, and the RFC does not say whose identifier is meant.

hop-counter-starts-at-maximum:
  text: The node that originates a message sets its SS7 Hop Counter to the maximum, which is 15 or less.
  level: must
  section: 1.5.3 p13.4
  unobservable: The maximum is the network's choice. The range is judged in every message.

address-indicator-shapes-sccp-address:
  text: The Address Indicator says which parts of an address go into the SCCP message, or came out of it.
  level: must
  roles: [sgp]
  section: 3.10.2.2 p76.6
  unobservable: It shows only in the SCCP message on the SS7 side.

addresses-share-ip-version:
  text: A source and a destination that are both IP addresses are of the same IP version.
  level: should
  section: 3.10.2.6 p80.2
  unobservable: The addresses are those that the node's user gives it.

sequence-control-groups-messages:
  text: The messages of a group have one Sequence Control, chosen so that groups spread over the SLS values.
  level: must
  section: 3.10.22 p90.12
  unobservable: Only the node's user knows which messages form a group.

mtp3-restart-reported:
  text: A gateway that is cut off from SS7 reports its destinations as unavailable, also when audited, until MTP3 has restarted.
  level: should
  roles: [sgp]
  section: 4.6 p115.2 keyword
  unobservable: On the association a restart looks like the loss and return of destinations, which have requirements of their own.

dialogues-stay-with-their-asp:
  text: Without labels, a gateway still keeps a transaction or a connection with one ASP, unless the ASPs share their state.
  level: must
  roles: [sgp]
  section: 4.7.2 p116.1
  unobservable: Whether the ASPs share state is a matter of provisioning, which no message shows.

asp-labels-unique:
  text: The ASPs of an AS that uses labels each give a label of their own, at one position, and the same to every gateway.
  level: must
  roles: [asp]
  section: 4.7.2.1 p116.5
  unobservable: It binds several ASPs together, and a run sees one.
