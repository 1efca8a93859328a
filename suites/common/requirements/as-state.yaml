# AS states, Notify and T(r).

as-state-change-notified:
  text: Every change of an AS's state is notified to each of its ASPs that is not down, whatever caused it.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.5
  m3ua: 4.3.4.5
  sua: 4.3.4.5

as-pending-notified:
  text: When the last active ASP leaves, the inactive ASPs of the AS are sent a Notify "AS-Pending".
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4
  m3ua: 4.3.4.4
  sua: 4.3.4.4

notify-follows-ack:
  text: A Notify that a request causes is sent after the acknowledgement of that request.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.5
  m3ua: 4.3.4.5
  sua: 4.3.4.5

notify-tells-the-truth:
  text: A Notify gives the state that the AS has, and reports an alternate ASP only when one has taken over.
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.3.2
  m3ua: 3.8.2
  sua: 3.9.13

notify-names-alternate-asp:
  text: A Notify "Alternate ASP Active" carries the identifier of the ASP that took over, if it gave one.
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.3.2
  m3ua: 3.8.2

notify-names-failed-asp:
  text: A Notify "ASP Failure" carries the identifier of the ASP that failed, if it gave one.
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.3.2
  m3ua: 3.8.2

failure-change-names-asp:
  text: When a failure changes the AS's state, the other ASPs are told the identifier of the ASP that failed.
  level: should
  roles: [sgp, ipsp]
  m2ua: 4.3.4.5
  m3ua: 4.3.4.5
  sua: 4.3.4.5

asp-failure-notified:
  text: The other ASPs of an AS may be told that one has failed.
  level: may
  roles: [sgp, ipsp]
  m2ua: 3.3.3.2
  m3ua: 3.8.2
  sua: 3.9.13

insufficient-asps-notified:
  text: Inactive ASPs may be told that the AS has too few active ones.
  level: may
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4
  m3ua: 4.3.4.4
  sua: 4.3.4.4

as-active-with-n-asps:
  text: An AS is active once the number of active ASPs that it needs is reached, and stays so until the last one leaves.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.2
  m3ua: 4.3.2
  sua: 4.3.2

recovery-timer-ends-pending:
  text: 'An AS that no ASP has taken over leaves AS-PENDING when T(r) runs out, and not before: to AS-INACTIVE if an ASP is up, else to AS-DOWN.'
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.2
  m3ua: 4.3.2
  sua: 4.3.2

recovery-timer-cancelled:
  text: An ASP Active before T(r) runs out makes the AS active and cancels the timer.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4
  m3ua: 4.3.4.4
  sua: 4.3.4.4

pending-queues-traffic:
  text: Traffic for a pending AS is queued, and goes in order to the ASP that becomes active in time.
  level: should
  roles: [sgp, ipsp]
  m2ua: 4.3.2
  m3ua: 4.3.2
  sua: 4.3.2

expired-queue-discarded:
  text: Traffic that is still queued when T(r) runs out may be discarded.
  level: may
  roles: [sgp, ipsp]
  m2ua: 4.3.4.4
  m3ua: 4.3.4.4
  sua: 4.3.4.4
