# Statements about what lies behind a node, or about the protocol's own future.

congestion-indicated-to-user:
  text: An ASP or IPSP tells its users of congestion in the IP network.
  level: must
  roles: [asp, ipsp]
  m3ua: 1.4.6 p19.3
  sua: 1.5.6 p14.5
  unobservable: How congestion is detected is left to the implementation, so a test cannot cause it.

fields-in-network-byte-order:
  text: Every field is sent with its most significant octet first.
  level: must
  m2ua: 3.1 p16.9 keyword
  m3ua: 3.1 p28.6 keyword
  unobservable: Another order shows as a wrong length, tag or value, and those have requirements of their own.

padding-at-most-three-octets:
  text: A parameter is padded with no more than three octets.
  level: must
  m2ua: 3.1.6 p21.7 keyword
  m3ua: 3.2 p33.1 keyword
  sua: 3.1.5 p23.8 keyword should
  unobservable: Further zeros read as a parameter of length 0, and are reported as a wrong Parameter Length.

modes-not-mixed:
  text: Override, loadshare and broadcast are not mixed within one AS.
  level: should
  roles: [asp, ipsp]
  m2ua: 3.3.2.7 p37.5 must
  m3ua: 3.7.1 p60.1 keyword
  sua: 3.9.11 p64.10 must
  unobservable: It binds several ASPs together, and a run sees one. The refusal by a gateway has a requirement of its own.

layer-management-primitives:
  text: The requests of layer management about associations and status are carried out and confirmed, and it is told of each change of state.
  level: must
  m3ua: 4.2 p71.2
  sua: 4.2 p93.5
  unobservable: It happens at the boundary to layer management, which no peer sees.

gateway-saves-asp-identifier:
  text: A gateway saves the ASP Identifier of an ASP Up.
  level: should
  roles: [sgp, ipsp]
  m2ua: 4.3.4.1 p65.7
  m3ua: 4.3.4.1 p79.8
  sua: 4.3.4.1 p100.8
  unobservable: It shows only in a Notify about that ASP, which has requirements of its own.

first-active-may-set-mode:
  text: Where no traffic mode is configured, the ASP Active that makes the AS active may set it.
  level: may
  roles: [sgp, ipsp]
  m2ua: 4.3.4.3 p69.1 keyword
  m3ua: 4.3.4.3 p84.3 keyword
  sua: 4.3.4.3 p104.5 keyword
  unobservable: A gateway may as well have a mode that the profile does not give, so every answer is right.

loadsharing-asps-interchangeable:
  text: Each ASP of a loadshare AS can process any message of that AS.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.3 p69.5
  m3ua: 4.3.4.3 p85.2
  sua: 4.3.4.3 p105.4
  unobservable: It is a property of the application above the adaptation layer.

newer-node-supports-older-versions:
  text: A node of a newer version also supports the versions of its peers.
  level: should
  m3ua: 4.8 p97.8
  sua: 4.3.4.1.1 p101.8
  unobservable: There is only one version.

security-considerations-apply:
  text: The security considerations for SIGTRAN protocols, in RFC 3788, are followed.
  level: must
  m3ua: 6 p113.6 keyword
  sua: 6 p121.4
  unobservable: IPsec and TLS lie below the adaptation layer, and their use is a matter of deployment.

registered-port-recommended:
  text: An SGP listens on the registered port, 2905 for M3UA and 14001 for SUA, or on one that is configured.
  level: may
  roles: [sgp]
  m3ua: 7.2 p114.9 keyword
  sua: 7.2 p121.12 keyword
  unobservable: Any port is allowed, and the profile names it.

extensions-registered-and-documented:
  text: New classes, types and parameters are assigned by IANA, are documented in full, and do not harm the working of the protocol.
  level: must
  m3ua: 7.3.1 p115.2 keyword
  sua: 7.3 p122.2 keyword
  unobservable: It binds the authors of extensions, and not an implementation.
