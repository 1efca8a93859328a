# What only RFC 4666 says of a gateway's traffic, reports and notifications.

ssnm-accepted-on-any-stream:
  text: An SSNM message is accepted on any stream, since its sender is allowed to put it there.
  level: should
  roles: [sgp]
  section: 1.4.7 p19.9 reading

network-appearance-names-network:
  text: A Network Appearance in DATA or in an SSNM message is the value that was agreed for the network of that message.
  level: must
  roles: [sgp]
  section: 3.3.1 p34.3

correlation-id-identifies-msu:
  text: A Correlation Id stands for one MSU within its AS.
  level: must
  roles: [sgp]
  section: 3.3.1 p36.10

info-string-optional:
  text: An INFO String of 0 to 255 octets may be added for debugging. An empty one is no error.
  level: may
  roles: [sgp, ipsp]
  section: 3.4.1 p39.5 keyword

status-unknown-names-context:
  text: An Error that withholds a destination's status carries the Network Appearance or the Routing Context that goes with it.
  level: must
  roles: [sgp]
  section: 3.8.1 p66.10 keyword

notify-may-name-its-as:
  text: A Notify may name the AS that it is about, and without that is about every AS of the ASP. Erratum 2065, which is not verified, would require the name where that matters.
  level: may
  roles: [sgp]
  section: 3.8.2 p67.9

every-concerned-asp-told:
  text: The state of a destination is reported to every active ASP in its network.
  level: must
  roles: [sgp]
  section: 4.5.1 p93.7

termination-by-shutdown-alone:
  text: A node may end the communication by shutting the association down, with or without going inactive and down first.
  level: may
  roles: [sgp, ipsp]
  section: 4.9 p97.10 keyword

reports-may-be-sequenced:
  text: Destination state may be sent with ordered delivery, or without.
  level: may
  roles: [sgp, asp]
  section: 4.5.1 p93.9
  everyMessage: true
