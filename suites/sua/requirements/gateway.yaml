# Subsystem state and loadsharing labels at a gateway.

status-unknown-names-subject:
  text: An Error that withholds a status carries the Routing Context and, for a subsystem, the Subsystem Number.
  level: must
  roles: [sgp]
  section: 3.9.12 p67.7 keyword

subsystem-state-reported:
  text: A report on a subsystem is filled in from what the SS7 side said, with its SSN and its level of congestion.
  level: must
  roles: [sgp]
  section: 4.5.1 p112.8

plausible-labels-accepted:
  text: A gateway that routes by label activates ASPs whose labels pass its checks. Another may ignore or refuse a label.
  level: should
  roles: [sgp]
  section: 4.7.2.1 p116.6 reading

implausible-label-refused:
  text: A label that is out of range, reversed, over 16 bits long, placed otherwise than the rest of its AS or not unique there draws an Error "Invalid Loadsharing Label".
  level: must
  roles: [sgp]
  section: 4.7.2.1 p116.8

tid-label-selects-asp:
  text: A TCAP message with a destination TID goes to the ASP whose label is in that TID.
  level: must
  roles: [sgp]
  section: 4.7.3.1 p117.4

drn-label-selects-asp:
  text: A message of a connection goes to the ASP whose label is in its destination reference, which is the one that began it. If that ASP is not available, the message is discarded.
  level: must
  roles: [sgp]
  section: 4.7.3.2 p117.7

snm-stream-and-order:
  text: DUNA, DAVA and DRST are sent with ordered delivery. Their stream is left open, since 4.1.1 contradicts this section about it.
  level: must
  roles: [sgp]
  section: 4.5.1 p112.10
  everyMessage: true

network-appearance-error-names-value:
  text: An Error "Invalid Network Appearance" carries the value that is not configured. A Routing Key with such a value may get a Registration Result instead (4.4.1).
  level: must
  roles: [sgp]
  section: 3.9.12 p67.2 keyword
