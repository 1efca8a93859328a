# A node's own requests as an ASP, and T(ack).

asp-begins-with-up:
  text: On a new association the ASP is down, and it is the one to send ASP Up.
  level: must
  roles: [asp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

asp-follows-management:
  text: A request of layer management to go up, down, active or inactive becomes the matching message.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.2
  m3ua: 4.2
  sua: 4.2

asp-waits-for-up-ack:
  text: The ASP sends no other message until its ASP Up has been acknowledged.
  level: must
  roles: [asp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

ack-timer-paces-requests:
  text: Each request starts T(ack), and is not sent again while that timer runs.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

ack-timer-resends:
  text: An ASP that takes the option of resending does so when T(ack) runs out, until the request is acknowledged.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

unasked-down-ack-recovers:
  text: An ASP Down Ack that was not asked for takes the ASP down, and it sets about returning to its earlier state.
  level: should
  roles: [asp]
  m2ua: 4.3.4.2
  m3ua: 4.3.4.2
  sua: 4.3.4.2

unasked-inactive-ack-recovers:
  text: An ASP Inactive Ack that was not asked for makes the ASP inactive, and it sets about becoming active again.
  level: should
  roles: [asp]
  m2ua: 4.3.4.4
  m3ua: 4.3.4.4
  sua: 4.3.4.4
