# ASP Up and ASP Down, at the node that answers them.

asp-up-acknowledged:
  text: An ASP Up from an ASP that is down and not locked out is acknowledged, and makes the ASP inactive.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

asp-up-repeat-acknowledged:
  text: An ASP Up from an inactive ASP is acknowledged, and nothing else happens.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

asp-up-while-active-acknowledged:
  text: An ASP Up from an active ASP is acknowledged.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

asp-up-while-active-error:
  text: An ASP Up from an active ASP also draws an Error "Unexpected Message".
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

asp-up-while-active-deactivates:
  text: An ASP Up from an active ASP makes it inactive in all its ASes.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

asp-up-version-refused:
  text: An ASP Up of an unsupported version draws an Error that shows the supported one.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1.1
  m3ua: 4.3.4.1.1
  sua: 4.3.4.1.1

asp-up-blocked-refused:
  text: An ASP Up from an ASP that is locked out draws an Error "Refused - Management Blocking".
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

asp-up-identifier-required:
  text: A node that needs an ASP Identifier answers an ASP Up without one with an Error "ASP Identifier Required".
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.3.1
  m3ua: 3.8.1
  sua: 3.9.12

asp-up-duplicate-identifier-refused:
  text: An ASP Up with the identifier of another ASP of its AS draws an Error "Invalid ASP Identifier".
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.3.1
  m3ua: 3.8.1
  sua: 3.9.12 may

asp-up-told-as-state:
  text: An ASP that comes up is told the state of its AS, after the acknowledgement.
  level: should
  roles: [sgp, ipsp]
  m3ua: 4.3.4.5

asp-down-acknowledged:
  text: An ASP Down is acknowledged, and takes the ASP down.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.2
  m3ua: 4.3.4.2
  sua: 4.3.4.2

asp-down-repeat-acknowledged:
  text: An ASP Down from an ASP that is down already is acknowledged too.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.2
  m3ua: 4.3.4.2
  sua: 4.3.4.2

down-asp-gets-no-messages:
  text: An ASP that is down is sent nothing but heartbeats, ASP Down Ack and Errors.
  level: should
  roles: [sgp, ipsp]
  m2ua: 4.3.1
  m3ua: 4.3.1
  sua: 4.3.1
