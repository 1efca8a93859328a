# What only RFC 4666 says of a gateway's traffic, reports and notifications.
ssnm-accepted-on-any-stream:
  text: An SSNM message is accepted on any stream, since its sender is allowed to put it there.
  level: must
  roles: [sgp]
  section: 1.4.7
network-appearance-names-network:
  text: A Network Appearance in DATA or in an SSNM message is the value that was agreed for the network of that message.
  level: must
  roles: [sgp]
  section: 3.3.1
correlation-id-identifies-msu:
  text: A Correlation Id stands for one MSU within its AS.
  level: must
  roles: [sgp]
  section: 3.3.1
info-string-optional:
  text: An INFO String of 0 to 255 octets may be added for debugging. An empty one is no error.
  level: may
  roles: [sgp, ipsp]
  section: 3.4.1
status-unknown-names-context:
  text: An Error that withholds a destination's status carries the Network Appearance or the Routing Context that goes with it.
  level: must
  roles: [sgp]
  section: 3.8.1
notify-may-name-its-as:
  text: A Notify may name the AS that it is about, and without that is about every AS of the ASP. Erratum 2065, which is not verified, would require the name where that matters.
  level: may
  roles: [sgp]
  section: 3.8.2
displaced-asp-traffic-stopped:
  text: After a takeover in an override AS, traffic from the displaced ASP is stopped too.
  level: should
  roles: [sgp]
  section: 4.3.4.3
traffic-waits-for-n-asps:
  text: A gateway may hold back traffic, and then the Notify "AS-Active" too, until n ASPs are active. The SHOULD that says so gives way to the smooth start of 4.3.2.
  level: may
  roles: [sgp, ipsp]
  section: 4.3.4.3
every-concerned-asp-told:
  text: The state of a destination is reported to every active ASP in its network.
  level: must
  roles: [sgp]
  section: 4.5.1
termination-by-shutdown-alone:
  text: A node may end the communication by shutting the association down, with or without going inactive and down first.
  level: may
  roles: [sgp, ipsp]
  section: 4.9
