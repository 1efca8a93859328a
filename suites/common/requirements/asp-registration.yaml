# Registration as an ASP does it.

asp-registers-on-request:
  text: A request of layer management to register or deregister a key becomes a Registration or a Deregistration Request.
  level: must
  roles: [asp]
  m2ua: 1.6.4 p15.5
  m3ua: 1.6.3 p27.4
  sua: 1.6.3 p19.2

asp-local-key-ids-unique:
  text: The local identifier of a key is unique among those that await a response.
  level: must
  roles: [asp]
  m2ua: 3.3.4.1 p52.5 keyword
  m3ua: 3.6.1 p51.5
  sua: 3.9.24 p73.10

asp-uses-assigned-context:
  text: An ASP names a key that it has registered by the Routing Context or Interface Identifier of the successful result.
  level: must
  roles: [asp]
  m2ua: 3.3.4.2 p53.10
  m3ua: 3.6.2 p54.5
  sua: 3.8.2 p59.2

asp-inactive-before-deregistering:
  text: An ASP has become inactive in an AS before it deregisters from it.
  level: should
  roles: [asp]
  m3ua: 4.4.2 p92.5 keyword
  sua: 4.4.2 p111.7 keyword

asp-deregisters-before-down:
  text: An ASP deregisters from its ASes before it goes down.
  level: should
  roles: [asp]
  m3ua: 4.4.2 p92.5 keyword
  sua: 4.4.2 p111.7 keyword
