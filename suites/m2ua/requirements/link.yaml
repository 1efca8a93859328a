# Control of a link, and reports of its state.

establish-confirmed:
  text: An Establish Request has the link aligned, and is confirmed when the link is in service.
  level: must
  roles: [sgp]
  section: 3.3.1.3 p25.5

establish-repeat-confirmed:
  text: An Establish Request for a link that is in service is confirmed, and has no other effect.
  level: must
  roles: [sgp]
  section: 3.3.1.3 p25.5

establish-resent:
  text: An ASP may send an Establish Request again, periodically, until it is confirmed.
  level: may
  roles: [asp]
  section: 3.3.1.3 p25.6 keyword

alignment-mode-follows-request:
  text: A link is aligned in normal mode, unless a State Request has asked for emergency.
  level: must
  roles: [sgp]
  section: 3.3.1.3 p25.7

release-confirmed:
  text: A Release Request takes the link out of service, and is answered with a Release Confirm.
  level: must
  roles: [sgp]
  section: 3.3.1.4 p25.9

link-failure-indicated:
  text: A link that goes out of service by itself is reported with a Release Indication.
  level: should
  roles: [sgp]
  section: 3.3.1.4 p25.9 reading

state-request-confirmed:
  text: A State Request that has been carried out is answered with a State Confirm.
  level: must
  roles: [sgp]
  section: 3.3.1.6 p26.7

state-confirm-reflects-state:
  text: A State Confirm carries the State of its request.
  level: should
  roles: [sgp]
  section: 3.3.1.6 p27.1 keyword

outage-indicated:
  text: The beginning and the end of a processor outage that MTP2 reports are sent on in a State Indication.
  level: should
  roles: [sgp]
  section: 3.3.1.7 p27.4 reading

congestion-change-indicated:
  text: Where the SS7 variant has several levels of congestion, a change in the congestion or discard level of a link is reported with a Congestion Indication.
  level: must
  roles: [sgp]
  section: 3.3.1.8 p28.2 keyword

congestion-only-on-change:
  text: A Congestion Indication differs from the one before it in its congestion or its discard level.
  level: must
  roles: [sgp]
  section: 3.3.1.8 p28.3 keyword

congestion-single-level:
  text: In a network without congestion levels, only the levels 0 and 3 are reported.
  level: must
  roles: [sgp]
  section: 3.3.1.8 p29.1

congestion-reports-limited:
  text: A gateway limits how often it sends Congestion Indications.
  level: must
  roles: [sgp]
  section: 3.3.1.8 p28.3 keyword
  unobservable: The algorithm and the limit are left to the implementation, so no rate is wrong.

congestion-on-own-stream:
  text: Congestion Indications may be sent on a stream of high priority.
  level: may
  roles: [sgp]
  section: 3.3.1.8 p28.4

audit-reports-link-state:
  text: 'An audit is answered with the state of the link, before its State Confirm: in or out of service, congestion and processor outage (5.3.8).'
  level: should
  roles: [sgp]
  section: 1.5.7 p12.6

mtp3-primitives-sent:
  text: A primitive from MTP3 becomes the matching MAUP message.
  level: must
  roles: [asp]
  section: 4.1.1 p58.12

indications-reach-mtp3:
  text: A confirm or an indication from the gateway is passed to MTP3.
  level: must
  roles: [asp]
  section: 4.1.2 p58.14

requests-reach-mtp2:
  text: A request from the ASP is passed to MTP2.
  level: must
  roles: [sgp]
  section: 4.1.2 p58.14
