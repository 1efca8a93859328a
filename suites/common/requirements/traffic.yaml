# User traffic, as far as the three RFCs treat it alike.

traffic-reaches-active-asp:
  text: Traffic for an AS is sent, unchanged, to its active ASP; in override mode, to the one that went active last.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.1.1
  sua: 4.1.1

traffic-follows-routing-key:
  text: Traffic goes to the AS that its routing key or Interface Identifier selects, and to no other.
  level: must
  roles: [sgp, ipsp]
  m2ua: 1.5.1
  m3ua: 4.1.1
  sua: 4.1.1

traffic-names-its-as:
  text: Traffic carries the Routing Context or Interface Identifier of its AS. M3UA may leave it out where the association has only one.
  level: must
  m2ua: 3.2
  m3ua: 3.3.1
  sua: 3.2.1

inactive-asp-gets-no-traffic:
  text: An ASP is sent no traffic for an AS in which it is not active.
  level: should
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.1
  sua: 4.3.1

inactive-ack-after-traffic-stops:
  text: When an ASP goes inactive, its share of the traffic goes to the ASPs that are still active.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4
  m3ua: 4.3.4.4
  sua: 4.3.4.4

loadshare-selects-one-asp:
  text: In a loadshare AS each message goes to one of the active ASPs.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.1.1
  sua: 4.1.1

broadcast-reaches-every-asp:
  text: In a broadcast AS each message goes to every active ASP.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

broadcast-tags-first-traffic:
  text: After an ASP goes active in a broadcast AS, the first message of each flow carries a Correlation Id that is new.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

early-traffic-discarded:
  text: Traffic from an ASP that is not active may be discarded.
  level: may
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

data-reaches-user:
  text: Traffic that is received is passed on to the user, or to the SS7 side.
  level: must
  m2ua: 4.1.2
  m3ua: 4.1.1
  sua: 1.4.1

data-keeps-routing-label:
  text: The Protocol Data holds the routing label and the service information of the original message.
  level: must
  m3ua: 3.3.1

no-mtp3-management-in-data:
  text: MTP3 management messages are not carried in DATA.
  level: must
  m3ua: 1.4.3.2
  everyMessage: true
