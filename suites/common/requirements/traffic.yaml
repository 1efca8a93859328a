# User traffic, as far as the three RFCs treat it alike.

traffic-reaches-active-asp:
  text: Traffic for an AS is sent, unchanged, to its active ASP; in override mode, to the one that went active last.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p69.2
  m3ua: 4.1.1 p70.7
  sua: 4.1.1 p92.9

traffic-follows-routing-key:
  text: Traffic goes to the AS that its routing key or Interface Identifier selects, and to no other.
  level: must
  roles: [sgp, ipsp]
  m2ua: 1.5.1 p9.11
  m3ua: 4.1.1 p70.6
  sua: 4.1.1 p92.8

traffic-names-its-as:
  text: Traffic carries the Routing Context or Interface Identifier of its AS.
  level: must
  m2ua: 3.2 p22.3
  m3ua:
    section: 3.3.1 p34.7 keyword
    text: On an association with several Routing Contexts, DATA carries that of its AS. With only one it may be left out.
  sua: 3.2.1 p25.2

inactive-asp-gets-no-traffic:
  text: An ASP is sent no traffic for an AS in which it is not active.
  level: should
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p69.2 keyword
  m3ua: 4.3.1 p74.10 keyword
  sua: 4.3.1 p96.10 keyword

displaced-asp-traffic-stopped:
  text: After a takeover in an override AS, traffic from the displaced ASP is stopped too.
  level: should
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p69.2 keyword
  m3ua: 4.3.4.3 p84.4 keyword
  sua: 4.3.4.3 p104.6 keyword

inactive-ack-after-traffic-stops:
  text: When an ASP goes inactive, its share of the traffic goes to the ASPs that are still active.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4 p70.6
  m3ua: 4.3.4.4 p87.4
  sua: 4.3.4.4 p107.2

loadshare-selects-one-asp:
  text: In a loadshare AS each message goes to one of the active ASPs.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p69.3
  m3ua: 4.1.1 p70.7
  sua: 4.1.1 p92.9

broadcast-reaches-every-asp:
  text: In a broadcast AS each message goes to every active ASP.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p70.1
  m3ua: 4.3.4.3 p85.3
  sua: 4.3.4.3 p105.5

broadcast-tags-first-traffic:
  text: After an ASP goes active in a broadcast AS, the first message of each flow carries a Correlation Id that is new.
  level: must
  roles: [sgp, ipsp]
  m2ua:
    section: 4.3.4.3 p70.3 keyword
    text: After an ASP goes active in a broadcast AS, the first Data on each stream carries a Correlation Id that is new.
  m3ua: 4.3.4.3 p85.7 keyword
  sua: 4.3.4.3 p105.6 keyword

early-traffic-discarded:
  text: Traffic from an ASP that is not active may be discarded.
  level: may
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p68.1 keyword
  m3ua: 4.3.4.3 p82.5 keyword
  sua: 4.3.4.3 p103.4 keyword

data-reaches-user:
  text: Traffic that is received is passed on to the user, or to the SS7 side.
  level: must
  m2ua: 4.1.2 p58.14
  m3ua: 4.1.1 p70.5
  sua: 1.4.1 p9.10

data-keeps-routing-label:
  text: The Protocol Data holds the routing label and the service information of the original message.
  level: must
  m3ua: 3.3.1 p34.9

no-mtp3-management-in-data:
  text: MTP3 management messages are not carried in DATA.
  level: must
  m3ua: 1.4.3.2 p17.8 keyword
  everyMessage: true

traffic-waits-for-n-asps:
  text: In a loadshare or broadcast AS, a gateway may hold traffic back until enough ASPs are active.
  level: may
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p69.4 keyword
  m3ua:
    section: 4.3.4.3 p85.1 keyword
    text: A gateway may hold back traffic, and then the Notify "AS-Active" too, until n ASPs are active. The SHOULD that says so gives way to the smooth start of 4.3.2.
  sua: 4.3.4.3 p105.3 keyword
