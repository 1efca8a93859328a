# ASP Up and ASP Down, at the node that answers them.

asp-up-acknowledged:
  text: An ASP Up from an ASP that is down and not locked out is acknowledged, which makes the ASP inactive.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1 p65.7 keyword
  m3ua: 4.3.4.1 p79.8 keyword
  sua: 4.3.4.1 p100.8 keyword

asp-up-repeat-acknowledged:
  text: An ASP Up from an inactive ASP is acknowledged, and nothing else happens.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1 p65.7 keyword
  m3ua: 4.3.4.1 p79.8 keyword
  sua: 4.3.4.1 p100.8 keyword

asp-up-while-active-acknowledged:
  text: An ASP Up from an active ASP is acknowledged.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1 p66.3
  m3ua: 4.3.4.1 p80.5
  sua: 4.3.4.1 p101.4

asp-up-while-active-error:
  text: An ASP Up from an active ASP also draws an Error "Unexpected Message".
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1 p66.3
  m3ua: 4.3.4.1 p80.5
  sua: 4.3.4.1 p101.4

asp-up-while-active-deactivates:
  text: An ASP Up from an active ASP makes it inactive in all its ASes.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1 p66.3
  m3ua: 4.3.4.1 p80.5
  sua: 4.3.4.1 p101.4

asp-up-version-refused:
  text: An ASP Up of an unsupported version draws an Error that shows the supported one.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1.1 p66.6
  m3ua: 4.3.4.1.1 p80.9
  sua: 4.3.4.1.1 p101.7

asp-up-blocked-refused:
  text: An ASP Up from an ASP that is locked out draws an Error "Refused - Management Blocking".
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1 p65.8
  m3ua: 4.3.4.1 p80.1
  sua: 4.3.4.1 p100.9

asp-up-identifier-required:
  text: A node that needs an ASP Identifier answers an ASP Up without one with an Error "ASP Identifier Required".
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.3.1 p46.10
  m3ua: 3.8.1 p66.5
  sua: 3.9.12 p66.8

asp-up-duplicate-identifier-refused:
  text: An ASP Up with the identifier of another ASP of its AS draws an Error "Invalid ASP Identifier".
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.3.1 p47.1
  m3ua: 3.8.1 p66.6
  sua: 3.9.12 p66.9 reading may

asp-up-told-as-state:
  text: An ASP that comes up is told the state of its AS, after the acknowledgement.
  level: should
  roles: [sgp, ipsp]
  m3ua: 4.3.4.5 p88.9 keyword

asp-down-acknowledged:
  text: An ASP Down is acknowledged, which takes the ASP down.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.2 p67.2 keyword
  m3ua: 4.3.4.2 p81.8 keyword
  sua: 4.3.4.2 p102.7 keyword

asp-down-repeat-acknowledged:
  text: An ASP Down from an ASP that is down already is acknowledged too.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.2 p67.2 keyword
  m3ua: 4.3.4.2 p81.8 keyword
  sua: 4.3.4.2 p102.7 keyword

down-asp-gets-no-messages:
  text: An ASP that is down is sent nothing but heartbeats, ASP Down Ack and Errors.
  level: should
  roles: [sgp, ipsp]
  m2ua: 4.3.1 p61.7 keyword
  m3ua: 4.3.1 p74.9 keyword
  sua: 4.3.1 p96.9 keyword

discarded-before-up:
  text: Anything but ASP Down that comes before ASP Up may be discarded.
  level: may
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1 p66.2 keyword
  m3ua: 4.3.4.1 p80.4 keyword
  sua:
    section: 4.3.4.1 p101.3 keyword should
    text: Anything but ASP Down that comes before ASP Up is discarded.
