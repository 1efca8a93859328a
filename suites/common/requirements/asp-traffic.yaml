# Traffic and destination state at an ASP.

user-traffic-sent:
  text: Traffic from the ASP's user is sent, unchanged, to a gateway towards which the ASP is active.
  level: must
  roles: [asp]
  m3ua: 4.1.1 p70.5
  sua: 4.1.1 p92.9

asp-refuses-unknown-context:
  text: A message with a Routing Context that the ASP does not have draws an Error "Invalid Routing Context".
  level: must
  roles: [asp]
  m3ua: 3.8.1 p67.2

ssnm-reaches-user:
  text: DUNA, DAVA, SCON and DUPU are taken, and become indications to the ASP's user.
  level: must
  roles: [asp]
  m3ua: 4.5.2.1 p94.4
  sua: 4.5.2.1 p113.4

point-code-mask-accepted:
  text: An Affected Point Code with a mask stands for every point code of that range.
  level: must
  roles: [asp]
  m3ua:
    section: 3.4.1 p39.3
    text: An Affected Point Code with a mask stands for every point code of that range, and one with a mask as wide as a point code for the whole network.
  sua: 3.9.18 p70.8

asp-may-report-congestion:
  text: An ASP may tell its gateway of local congestion with SCON.
  level: may
  roles: [asp]
  m3ua: 1.4.6 p19.5 keyword
  sua: 1.5.6 p14.6 keyword
  unobservable: How congestion is detected is left to the implementation, so a test cannot cause it. An active ASP's SCON is accepted at any time.

restriction-acted-on:
  text: An ASP may act on DRST, by preferring another gateway and by resuming traffic that it had stopped.
  level: may
  roles: [asp]
  m3ua: 3.4.6 p45.5
  sua: 3.4.6 p48.2

unavailable-destination-gets-no-traffic:
  text: After DUNA, traffic for that destination through that gateway stops.
  level: should
  roles: [asp]
  m3ua: 3.4.1 p36.13
  sua: 3.4.1 p42.4

available-destination-gets-traffic:
  text: After DAVA, traffic for that destination goes through that gateway again.
  level: must
  roles: [asp]
  m3ua: 3.4.2 p39.7
  sua: 3.4.2 p43.4 should

lost-gateway-pauses-user:
  text: When the association is lost, the ASP's user is told that the destinations behind it are unavailable.
  level: should
  roles: [asp]
  m3ua: 4.5.2.1 p94.5 keyword
  sua: 4.5.2.1 p113.5 keyword

user-told-of-overall-state:
  text: An ASP with several gateways keeps the state of each route, and tells its user only when that of the destination as a whole changes.
  level: must
  roles: [asp]
  m3ua: 4.5.2.2 p94.7
  sua: 4.5.2.2 p113.8

audit-repeats:
  text: An ASP that takes the option of auditing sends DAUD to the gateway that reported the destination, each time that the audit timer runs out.
  level: must
  roles: [asp]
  m3ua: 4.5.3 p95.2
  sua: 4.5.3 p114.1

audit-ends-with-dava:
  text: The periodic audit of a destination ends when it is reported available.
  level: should
  roles: [asp]
  m3ua: 4.5.3 p95.2 reading
  sua: 3.4.3 p44.5

no-audit-without-congestion:
  text: SCON with a congestion level of 0 starts no periodic audit.
  level: must
  roles: [asp]
  m3ua: 4.5.3 p95.4
  sua: 4.5.3 p114.4
