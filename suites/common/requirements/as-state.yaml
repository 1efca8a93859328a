# AS states, Notify and T(r).

as-state-change-notified:
  text: Every change of an AS's state is notified to each of its ASPs that is not down, whatever caused it.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.5 p72.2 keyword
  m3ua: 4.3.4.5 p88.8 keyword
  sua: 4.3.4.5 p108.6 keyword

as-pending-notified:
  text: When the last active ASP leaves, the inactive ASPs of the AS are sent a Notify "AS-Pending".
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4 p71.6 keyword
  m3ua: 4.3.4.4 p88.3 keyword
  sua: 4.3.4.4 p108.1 keyword

notify-follows-ack:
  text: A Notify that a request causes is sent after the acknowledgement of that request.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.5 p72.2 keyword
  m3ua: 4.3.4.5 p88.8 keyword
  sua: 4.3.4.5 p108.6 keyword

notify-tells-the-truth:
  text: A Notify gives the state that the AS has, and reports an alternate ASP only when one has taken over.
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.3.2 p50.3
  m3ua: 3.8.2 p68.8
  sua: 3.9.13 p68.6

notify-names-alternate-asp:
  text: A Notify "Alternate ASP Active" carries the identifier of the ASP that took over, if it gave one.
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.3.2 p50.6 keyword
  m3ua: 3.8.2 p69.3 keyword

notify-names-failed-asp:
  text: A Notify "ASP Failure" carries the identifier of the ASP that failed, if it gave one.
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.3.2 p50.6 keyword
  m3ua: 3.8.2 p69.3 keyword

failure-change-names-asp:
  text: When a failure changes the AS's state, the other ASPs are told the identifier of the ASP that failed. The RFC asks only for "any" such identifier.
  level: should
  roles: [sgp, ipsp]
  m2ua: 4.3.4.5 p72.2 reading
  m3ua: 4.3.4.5 p88.8 reading
  sua: 4.3.4.5 p108.6 reading

asp-failure-notified:
  text: The other ASPs of an AS may be told that one has failed.
  level: may
  roles: [sgp, ipsp]
  m2ua: 3.3.3.2 p50.6 reading
  m3ua: 3.8.2 p69.3 reading
  sua: 3.9.13 p68.8 reading

insufficient-asps-notified:
  text: Inactive ASPs may be told that the AS has too few active ones.
  level: may
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4 p70.6 keyword
  m3ua: 4.3.4.4 p87.4 keyword
  sua: 4.3.4.4 p107.2 keyword

as-active-with-n-asps:
  text: An AS is active once the number of active ASPs that it needs is reached, and stays so until the last one leaves.
  level: must
  roles: [sgp, ipsp]
  m2ua:
    section: 4.3.2 p63.4 reading should
    text: An AS that needs several ASPs is active at the latest when that many are, and stays so until the last one leaves. Only RFC 4666 has such a number in its AS states.
  m3ua: 4.3.2 p78.8
  sua:
    section: 4.3.2 p98.5 reading should
    text: An AS that needs several ASPs is active at the latest when that many are, and stays so until the last one leaves. Only RFC 4666 has such a number in its AS states.

recovery-timer-ends-pending:
  text: 'An AS that no ASP has taken over leaves AS-PENDING when T(r) runs out, and not before: to AS-INACTIVE if an ASP is up, else to AS-DOWN.'
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.2 p63.6
  m3ua: 4.3.2 p77.3
  sua: 4.3.2 p98.7

recovery-timer-cancelled:
  text: An ASP Active before T(r) runs out makes the AS active and cancels the timer.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4 p71.6
  m3ua: 4.3.4.4 p88.3
  sua: 4.3.4.4 p108.1

pending-queues-traffic:
  text: Traffic for a pending AS is queued, and goes in order to the ASP that becomes active in time.
  level: should
  roles: [sgp, ipsp]
  m2ua: 4.3.2 p63.5 keyword
  m3ua: 4.3.2 p77.2 keyword
  sua: 4.3.2 p98.6 keyword

expired-queue-discarded:
  text: Traffic that is still queued when T(r) runs out may be discarded.
  level: may
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4 p71.6 keyword
  m3ua: 4.3.4.4 p88.3 keyword
  sua: 4.3.4.4 p108.1 keyword
