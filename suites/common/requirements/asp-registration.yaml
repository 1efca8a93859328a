# Registration as an ASP does it.

asp-registers-on-request:
  text: A request of layer management to register or deregister a key becomes a Registration or a Deregistration Request.
  level: must
  roles: [asp]
  m2ua: 1.6.4
  m3ua: 1.6.3
  sua: 1.6.3

asp-local-key-ids-unique:
  text: The local identifier of a key is unique among those that await a response.
  level: must
  roles: [asp]
  m2ua: 3.3.4.1
  m3ua: 3.6.1
  sua: 3.9.24

asp-uses-assigned-context:
  text: An ASP names a key that it has registered by the Routing Context or Interface Identifier of the successful result.
  level: must
  roles: [asp]
  m2ua: 4.4.1
  m3ua: 4.4.1
  sua: 4.4.1

asp-inactive-before-deregistering:
  text: An ASP has become inactive in an AS before it deregisters from it.
  level: should
  roles: [asp]
  m3ua: 4.4.2
  sua: 4.4.2

asp-deregisters-before-down:
  text: An ASP deregisters from its ASes before it goes down.
  level: should
  roles: [asp]
  m3ua: 4.4.2
  sua: 4.4.2
