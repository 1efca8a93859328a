# Statements about the node and its surroundings, which its messages do not show.

m2ua-client-and-server:
  text: One end is set up to begin associations, by default the ASP, and each is able to take either part.
  level: should
  section: 1.3.3 p7.7 keyword
  unobservable: 'It is a matter of configuration: transport.listen says which end a run takes.'

m2ua-interface-map-kept:
  text: The gateway keeps a map from each Interface Identifier to a physical interface.
  level: must
  roles: [sgp]
  section: 1.5.1 p9.10 keyword
  unobservable: Only the SS7 side shows which physical interface is used.

m2ua-one-sgp-for-a-link:
  text: Only one SGP terminates a link, so an AS is active at only one SGP of a gateway at a time.
  level: should
  roles: [sgp]
  section: 1.5.1 p9.12 keyword
  unobservable: It is about several SGPs, and a profile describes one.

m2ua-user-loss-reported:
  text: When the active ASP leaves, layer management is told that MTP3 is unavailable, and the link is treated as the MTP specifications say.
  level: should
  roles: [sgp]
  section: 1.5.5 p12.2 keyword
  unobservable: It happens at the boundary to layer management, which no peer sees.

m2ua-ip-congestion-handled:
  text: Congestion of the IP network is handled so that SS7 flow control keeps working.
  level: should
  roles: [sgp]
  section: 1.5.6 p12.4
  unobservable: The handling is left to the implementation, and shows on the SS7 side.

m2ua-management-primitives:
  text: Requests of layer management about associations and states are carried out and confirmed, and it is told of associations that come and go, and of each Notify.
  level: must
  section: 4.2 p59.2
  unobservable: It happens at the boundary to layer management, which no peer sees.

m2ua-management-told-of-states:
  text: Layer management is told of each change in the state of an ASP or an AS.
  level: should
  roles: [sgp]
  section: 4.2.1 p60.7 keyword
  unobservable: It happens at the boundary to layer management, which no peer sees.

m2ua-as-down-before-removal:
  text: An AS is removed from the configuration only while it is down.
  level: must
  roles: [sgp]
  section: 4.3.2 p63.2 keyword
  unobservable: It binds the management interface, which the protocol does not reach.

m2ua-older-versions-supported:
  text: A node of a newer version still supports the older ones of its peers.
  level: should
  section: 4.3.4.1.1 p66.7 keyword
  unobservable: Version 1 is the only one.

m2ua-timer-defaults:
  text: Timers can be provisioned, and default to 2 s for T(r) and T(ack) and 30 s for T(beat).
  level: should
  section: 6 p85.2
  unobservable: A peer sees the value in force, which the cases hold against the profile, and not the default.

m2ua-security-needs-met:
  text: A deployment takes account of the security needs of users, providers and applications, under a security policy.
  level: must
  section: 7 p85.5 keyword
  unobservable: It binds the operator of the network.

m2ua-ipsec-for-confidentiality:
  text: Where confidentiality is needed, IPsec ESP provides it, with ISAKMP for the keys.
  level: should
  section: 7.2 p86.2 keyword
  unobservable: IPsec lies below the transport, and is the choice of the operator.

m2ua-extensions-documented:
  text: New classes, types and parameters are assigned through IANA, are fully documented, keep the parameter format and do no harm to the protocol.
  level: must
  section: 8.2 p87.2 keyword
  unobservable: It binds the authors of extensions.

m2ua-no-single-point-of-failure:
  text: A carrier network spreads links over gateways and ASPs over hosts, so that stable calls survive a failure.
  level: should
  section: A p90.3
  unobservable: It is about the layout of a network.
