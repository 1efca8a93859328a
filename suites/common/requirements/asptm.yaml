# ASP Active and ASP Inactive, at the node that answers them.

asp-active-acknowledged:
  text: An ASP Active for an AS that the ASP can be activated in is acknowledged.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

asp-active-ack-names-keys:
  text: An ASP Active Ack carries the Routing Contexts or Interface Identifiers of the request, if that had any.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

asp-active-ack-reflects-mode:
  text: An ASP Active Ack reflects the Traffic Mode Type of the request, if that had one.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

asp-active-repeat-acknowledged:
  text: An ASP Active from an ASP that is active already is acknowledged.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

asp-active-without-keys-answered:
  text: An ASP Active that names no AS activates the ASP in all its ASes. An M3UA or SUA node that insists on a Routing Context sends an Error instead.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

asp-active-without-as-refused:
  text: An ASP Active that names no AS, from an ASP that has none, draws an Error.
  level: should
  roles: [sgp, ipsp]
  m3ua: 4.3.4.3

asp-active-unknown-key-refused:
  text: An ASP Active for a Routing Context or an Interface Identifier that is not configured draws an Error for that value.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

asp-active-mode-refused:
  text: An ASP Active with a traffic mode that is unsupported, or not that of the AS, draws an Error "Unsupported Traffic Mode Type".
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

asp-active-blocked-refused:
  text: An ASP Active that management does not allow draws an Error "Refused - Management Blocking".
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.3.1
  m3ua: 3.8.1
  sua: 3.9.12

override-notifies-displaced-asp:
  text: When an ASP goes active in an override AS, the one that was active is sent a Notify "Alternate ASP Active".
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

asp-inactive-acknowledged:
  text: An ASP Inactive for a configured AS is acknowledged.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4
  m3ua: 4.3.4.4
  sua: 4.3.4.4

asp-inactive-repeat-acknowledged:
  text: An ASP Inactive from an ASP that is inactive already, or has been displaced, is acknowledged.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4
  m3ua: 4.3.4.4
  sua: 4.3.4.4

asp-inactive-without-keys-answered:
  text: An ASP Inactive that names no AS makes the ASP inactive in all its ASes. A SUA node that insists on a Routing Context sends an Error instead.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4
  m3ua: 4.3.4.4
  sua: 4.3.4.4

asp-inactive-without-as-refused:
  text: An ASP Inactive that names no AS, from an ASP that has none, draws an Error.
  level: must
  roles: [sgp, ipsp]
  m3ua: 4.3.4.4
  sua: 4.3.4.4

asp-inactive-unknown-key-refused:
  text: An ASP Inactive for a Routing Context or an Interface Identifier that is not configured draws an Error for that value.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4
  m3ua: 4.3.4.4
  sua: 4.3.4.4
