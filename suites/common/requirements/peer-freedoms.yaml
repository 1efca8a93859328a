# What a node has to cope with because its peer is free to do it (RFC 2119, section 5), and what being inactive means.

congestion-report-accepted:
  text: An ASP or an IPSP may report its congestion with SCON, so its peer does not refuse that message as such.
  level: should
  roles: [sgp, ipsp]
  m3ua: 1.4.6 p19.5 reading
  sua: 1.5.6 p14.6 reading

restriction-report-accepted:
  text: A gateway may send DRST, so an ASP that does not act on it still does not refuse that message as such.
  level: should
  roles: [asp]
  m3ua: 3.4.6 p45.5 reading
  sua: 3.4.6 p48.2 reading

timely-ack-accepted:
  text: An acknowledgement that comes at any time before T(ack) has run out is taken like one that comes at once.
  level: should
  roles: [asp]
  m2ua: 4.3.4.1 p65.10 reading
  m3ua: 4.3.4.1 p80.3 reading
  sua: 4.3.4.1 p101.2 reading

inactive-asp-discards-traffic:
  text: An ASP that is not active, and awaits no ASP Active Ack, passes no traffic on to its user.
  level: should
  roles: [asp]
  m2ua: 4.3.1 p61.8 reading
  m3ua: 3.8.1 p65.6 reading
  sua: 3.9.12 p66.4 reading
