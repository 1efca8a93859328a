# ASP Active and ASP Inactive, at the node that answers them.

asp-active-acknowledged:
  text: An ASP Active for an AS that the ASP can be activated in is acknowledged.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p67.7
  m3ua: 4.3.4.3 p83.3 keyword
  sua: 4.3.4.3 p103.4

asp-active-only-named-servers:
  text: An ASP Active that names ASes activates the ASP in those, and in no other.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p68.1
  m3ua: 3.7.1 p59.3
  sua: 4.3.4.3 p103.4

asp-active-ack-names-keys:
  text: An ASP Active Ack carries the Routing Contexts or Interface Identifiers of the request, if that had any.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p68.1 keyword
  m3ua: 4.3.4.3 p82.5 keyword
  sua: 4.3.4.3 p103.4 keyword

asp-active-ack-reflects-mode:
  text: An ASP Active Ack reflects the Traffic Mode Type of the request, if that had one.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p68.1
  m3ua: 4.3.4.3 p82.5
  sua: 4.3.4.3 p103.4

asp-active-repeat-acknowledged:
  text: An ASP Active from an ASP that is active already is acknowledged.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p68.4 keyword
  m3ua: 4.3.4.3 p83.9 keyword
  sua: 4.3.4.3 p104.2 keyword

asp-active-without-keys-answered:
  text: An ASP Active that names no AS activates the ASP in all its ASes.
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.2.7 p38.2
  m3ua:
    section: 4.3.4.3 p83.7 keyword
    text: An ASP Active that names no AS is acknowledged, or draws an Error from a node that insists on a Routing Context or is not ready.
  sua:
    section: 4.3.4.3 p103.3
    text: An ASP Active that names no AS activates the ASP in all its ASes. A node that insists on a Routing Context sends an Error instead.

asp-active-without-as-refused:
  text: An ASP Active that names no AS, from an ASP that has none, draws an Error.
  level: should
  roles: [sgp, ipsp]
  m3ua: 4.3.4.3 p83.8 keyword

asp-active-unknown-key-refused:
  text: An ASP Active for a Routing Context or an Interface Identifier that is not configured draws an Error for that value.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p68.2 keyword
  m3ua: 4.3.4.3 p83.4 keyword
  sua: 4.3.4.3 p103.5 keyword

asp-active-mode-refused:
  text: An ASP Active with a traffic mode that is unsupported, or not that of the AS, draws an Error "Unsupported Traffic Mode Type".
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p69.1
  m3ua: 4.3.4.3 p84.3
  sua: 4.3.4.3 p104.5

asp-active-blocked-refused:
  text: An ASP Active that management does not allow draws an Error "Refused - Management Blocking".
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.3.1 p46.9
  m3ua: 3.8.1 p66.4
  sua: 3.9.12 p66.7

override-notifies-displaced-asp:
  text: When an ASP goes active in an override AS, the one that was active is sent a Notify "Alternate ASP Active".
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p69.2 keyword
  m3ua: 4.3.4.3 p84.4 keyword
  sua: 4.3.4.3 p104.6 keyword

asp-inactive-acknowledged:
  text: An ASP Inactive for a configured AS is acknowledged.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4 p70.5
  m3ua: 4.3.4.4 p86.7 keyword
  sua: 4.3.4.4 p106.6

asp-inactive-only-named-servers:
  text: An ASP Inactive that names ASes withdraws the ASP from those, and from no other.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4 p70.5
  m3ua: 3.7.3 p61.7
  sua: 4.3.4.4 p106.10

asp-inactive-repeat-acknowledged:
  text: An ASP Inactive from an ASP that is inactive already, or has been displaced, is acknowledged.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4 p71.3 keyword
  m3ua: 4.3.4.4 p87.7 keyword
  sua: 4.3.4.4 p107.5 keyword

asp-inactive-without-keys-answered:
  text: An ASP Inactive that names no AS makes the ASP inactive in all its ASes. A SUA node that insists on a Routing Context sends an Error instead.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4 p70.5
  m3ua: 4.3.4.4 p86.9
  sua: 4.3.4.4 p106.11

asp-inactive-without-as-refused:
  text: An ASP Inactive that names no AS, from an ASP that has none, draws an Error.
  level: must
  roles: [sgp, ipsp]
  m3ua: 4.3.4.4 p86.10 keyword
  sua: 4.3.4.4 p106.8

asp-inactive-unknown-key-refused:
  text: An ASP Inactive for a Routing Context or an Interface Identifier that is not configured draws an Error for that value.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4 p71.2
  m3ua: 4.3.4.4 p86.8 keyword
  sua: 4.3.4.4 p106.8
