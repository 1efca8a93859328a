# What binds an IPSP beyond the procedures that it shares with a gateway and an ASP.

ipsp-either-end-starts:
  text: Either IPSP may start each exchange, so a request is acknowledged even where it crosses one of the receiver's own.
  level: should
  roles: [ipsp]
  m3ua: 4.3 p73.4 reading
  sua: 4.3.4.3.1 p106.2 reading

ipsp-waits-for-up:
  text: An IPSP asks to be active or inactive only after an exchange of ASP Up.
  level: must
  roles: [ipsp]
  m3ua: 4.3.4.1 p80.4
  sua: 4.3.4.1 p101.3

ipsp-single-exchange-suffices:
  text: In the single exchange model, one request and its acknowledgement change the state of both IPSPs.
  level: must
  roles: [ipsp]
  m3ua: 4.3 p73.4
  sua: 4.3 p95.8

ipsp-supports-single-exchange:
  text: An IPSP supports the single exchange model, and may support the double one.
  level: must
  roles: [ipsp]
  m3ua: 4.3 p73.9 keyword
  sua: 4.3 p95.10 keyword
  unobservable: A run sees one configuration. An IPSP in the double model shows this in a second run, with features.doubleExchange false.

ipsp-double-exchange-follows-sgp:
  text: In the double exchange model, each IPSP treats its peer as a gateway treats an ASP, so the peer's state follows the peer's own requests.
  level: must
  roles: [ipsp]
  sua: 4.3 p96.1 keyword

ipsp-double-exchange-of-up:
  text: In the double exchange model, each end sends an ASP Up.
  level: must
  roles: [ipsp]
  sua: 4.3.4.1.2 p102.1 keyword

ipsp-double-exchange-of-active:
  text: In the double exchange model, each end sends an ASP Active.
  level: must
  roles: [ipsp]
  m3ua: 4.3.4.3.1 p86.3 keyword
  sua: 4.3.4.3.1 p106.3 keyword

ipsp-double-exchange-of-inactive:
  text: In the double exchange model, each end sends an ASP Inactive.
  level: must
  roles: [ipsp]
  m3ua: 4.3.4.4.1 p88.6 keyword
  sua: 4.3.4.4.1 p108.4 keyword

ipsp-notify-accepted:
  text: Either IPSP may send a Notify to one that is not down, so receiving one is no error.
  level: should
  roles: [ipsp]
  m3ua: 4.3.4.5.1 p89.5 reading
  sua: 4.3.4.5.1 p109.2 reading

ipsp-may-report-congestion:
  text: An IPSP may tell its peer of local congestion with SCON.
  level: may
  roles: [ipsp]
  m3ua: 1.4.6 p19.5 keyword
  sua: 1.5.6 p14.6 keyword

ipsp-deregisters-its-keys:
  text: An IPSP is responsible for deregistering the keys that it has registered.
  level: must
  roles: [ipsp]
  m3ua: 4.4.3 p93.3
  sua: 4.4.3 p112.5
  unobservable: The RFC names no moment by which it has to, and ASP Down ends a registration as well.

ipsp-that-connects-starts:
  text: The IPSP that establishes the association also sends the first ASP Up. The MUST stands in an example, and section 5 says that examples add no requirement.
  level: should
  roles: [ipsp]
  sua: 5.2.1 p120.1 reading
