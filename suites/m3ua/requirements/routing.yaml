# MTP3 restart at an M3UA gateway.

isolation-reported:
  text: A gateway that is isolated from the SS7 network sends its active ASPs DUNA for the destinations concerned.
  level: should
  roles: [sgp]
  section: 4.6 p96.2 keyword

restart-end-reported:
  text: When its MTP restart is over, a gateway sends its active ASPs DAVA or DRST for the destinations that it can reach.
  level: should
  roles: [sgp]
  section: 4.6 p96.2 keyword

restart-audit-answered-duna:
  text: While its MTP restart is in progress, a gateway answers an audit with DUNA, even for a destination that it has heard is reachable.
  level: should
  roles: [sgp]
  section: 4.6 p96.6
  unobservable: Nothing on the M3UA side shows when a restart is in progress, nor what the gateway has heard during it.

restart-told-to-new-asp:
  text: An ASP that goes active while the gateway is isolated or restarting may be sent the state of destinations, even before its ASP Active Ack.
  level: may
  roles: [sgp]
  section: 4.6 p96.7 keyword
