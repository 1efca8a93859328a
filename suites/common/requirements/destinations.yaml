# Destination state at an M3UA or SUA gateway.

audit-answered:
  text: 'An audit is answered with the state of each destination: DUNA, DAVA or DRST. A gateway may withhold it with an Error instead.'
  level: should
  roles: [sgp]
  m3ua: 4.5.3 p95.5 keyword
  sua: 4.5.3 p114.5 keyword

audit-of-unknown-answered-duna:
  text: An audit of a point code that the gateway does not know is answered with DUNA.
  level: should
  roles: [sgp]
  m3ua: 4.5.3 p95.9 keyword
  sua: 4.5.3 p114.5

audit-reports-congestion:
  text: The answer to an audit of a congested destination includes SCON.
  level: should
  roles: [sgp]
  m3ua:
    section: 4.5.3 p95.5 keyword
    text: In a national network, a gateway that keeps congestion status answers an audit of a congested destination with SCON before the DAVA or DRST.
  sua: 4.5.3 p114.5

point-code-list-accepted:
  text: An Affected Point Code parameter with several point codes is accepted and acted on.
  level: must
  roles: [sgp, asp]
  m3ua: 3.4.1 p38.11
  sua: 3.9.18 p70.5 keyword

error-status-unknown-names-destination:
  text: An Error that withholds a destination's status names that destination.
  level: must
  roles: [sgp]
  m3ua: 3.8.1 p66.10 keyword
  sua: 3.9.12 p67.6 keyword

data-to-unreachable-draws-duna:
  text: A message for an unreachable destination is answered with DUNA. Later ones may go unanswered for a while.
  level: must
  roles: [sgp]
  m3ua: 3.4.1 p36.13

unavailability-reported:
  text: When a destination becomes unreachable, the concerned ASPs are sent DUNA.
  level: must
  roles: [sgp]
  m3ua: 4.5.1 p93.6
  sua: 4.5.1 p112.8

availability-reported:
  text: When a destination becomes reachable, the concerned ASPs are sent DAVA.
  level: must
  roles: [sgp]
  m3ua: 4.5.1 p93.6
  sua: 4.5.1 p112.8

congestion-reported:
  text: When the SS7 side reports congestion, the concerned ASPs are sent SCON.
  level: must
  roles: [sgp]
  m3ua: 4.5.1 p93.6
  sua: 4.5.1 p112.8

user-part-unavailability-reported:
  text: When a remote user part is unavailable, the concerned ASPs are sent DUPU with the user and the cause.
  level: must
  roles: [sgp]
  m3ua: 4.5.1 p93.6
  sua: 4.5.1 p112.8

restriction-reported:
  text: When a destination becomes restricted, the concerned ASPs may be sent DRST.
  level: may
  roles: [sgp]
  m3ua: 3.4.6 p45.4
  sua: 3.4.6 p47.9

ssnm-names-its-as:
  text: On an association with several Routing Contexts, an SSNM message names those that it applies to.
  level: must
  roles: [sgp]
  m3ua: 3.4.1 p38.2 keyword

destination-state-volunteered:
  text: A gateway may tell active ASPs the state of a destination without being asked.
  level: may
  roles: [sgp]
  m3ua: 4.5.1 p93.8 keyword
  sua: 3.4.1 p42.4 reading
