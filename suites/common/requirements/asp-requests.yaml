# A node's own requests as an ASP, and T(ack).

asp-starts-by-itself:
  text: An ASP may come up and go active by itself, or wait for layer management.
  level: may
  roles: [asp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

asp-begins-with-up:
  text: On a new or restarted association the ASP is down, and begins with ASP Up.
  level: must
  roles: [asp]
  m2ua: 4.3.3
  m3ua: 4.3.3
  sua: 4.3.3

asp-follows-management:
  text: A request of layer management to go up, down, active or inactive becomes the matching message.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.2
  m3ua: 4.2
  sua: 4.2

asp-gives-its-identifier:
  text: An ASP Identifier in ASP Up is the value that tells this ASP from the others of its AS.
  level: must
  roles: [asp]
  m2ua: 3.3.2.1
  m3ua: 3.5.1
  sua: 3.9.17

asp-identifier-given-when-required:
  text: After an Error "ASP Identifier Required", the ASP sends its ASP Up again with an identifier.
  level: should
  roles: [asp]
  m2ua: 3.3.3.1
  m3ua: 3.8.1
  sua: 3.9.12

asp-waits-for-up-ack:
  text: The ASP sends no other message until its ASP Up has been acknowledged.
  level: must
  roles: [asp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

asp-active-describes-its-as:
  text: Any Routing Contexts or Interface Identifiers in ASP Active are those of the ASP's ASes, and any Traffic Mode Type is the mode that it works in.
  level: must
  roles: [asp]
  m2ua: 3.3.2.7
  m3ua: 3.7.1
  sua: 4.3.4.3

asp-active-lists-its-ases:
  text: An ASP that serves several ASes over one association names them in its ASP Active messages.
  level: should
  roles: [asp]
  m3ua: 4.3.4.3
  sua: 4.3.4.3

asp-inactive-describes-its-as:
  text: Any Routing Contexts or Interface Identifiers in ASP Inactive are those of the ASes from which the ASP withdraws.
  level: must
  roles: [asp]
  m2ua: 4.3.4.4
  m3ua: 4.3.4.4
  sua: 4.3.4.4

asp-waits-for-active-ack:
  text: The ASP sends no traffic, MAUP or SSNM message for an AS until its ASP Active has been acknowledged.
  level: should
  roles: [asp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

displaced-asp-is-inactive:
  text: An ASP that gets a Notify "Alternate ASP Active" takes itself as inactive in that AS.
  level: must
  roles: [asp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

notify-compels-nothing:
  text: A Notify of an AS's state, of too few ASPs or of a failed ASP leaves it to the ASP what to do.
  level: may
  roles: [asp]
  m2ua: 4.3.4.5
  m3ua: 4.3.4.5
  sua: 4.3.4.5

ack-timer-paces-up:
  text: An ASP Up starts T(ack), and is not sent again while that timer runs.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

ack-timer-resends-up:
  text: A node that takes the option of resending its ASP Up does so each time that T(ack) runs out.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

ack-timer-ends-up:
  text: An ASP Up is sent again only until it has been acknowledged.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.1
  m3ua: 4.3.4.1
  sua: 4.3.4.1

ack-timer-paces-down:
  text: An ASP Down starts T(ack), and is not sent again while that timer runs.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.2
  m3ua: 4.3.4.2
  sua: 4.3.4.2

ack-timer-resends-down:
  text: A node that takes the option of resending its ASP Down does so each time that T(ack) runs out.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.2
  m3ua: 4.3.4.2
  sua: 4.3.4.2

ack-timer-ends-down:
  text: An ASP Down is sent again only until it has been acknowledged.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.2
  m3ua: 4.3.4.2
  sua: 4.3.4.2

ack-timer-paces-active:
  text: An ASP Active starts T(ack), and is not sent again while that timer runs.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

ack-timer-resends-active:
  text: A node that takes the option of resending its ASP Active does so each time that T(ack) runs out.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

ack-timer-ends-active:
  text: An ASP Active is sent again only until it has been acknowledged.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.3
  m3ua: 4.3.4.3
  sua: 4.3.4.3

ack-timer-paces-inactive:
  text: An ASP Inactive starts T(ack), and is not sent again while that timer runs.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.4
  m3ua: 4.3.4.4
  sua: 4.3.4.4

ack-timer-resends-inactive:
  text: A node that takes the option of resending its ASP Inactive does so each time that T(ack) runs out.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.4
  m3ua: 4.3.4.4
  sua: 4.3.4.4

ack-timer-ends-inactive:
  text: An ASP Inactive is sent again only until it has been acknowledged.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.4
  m3ua: 4.3.4.4
  sua: 4.3.4.4

unasked-up-ack-refused:
  text: An ASP Up Ack that was not asked for draws an Error from an ASP that was not inactive.
  level: should
  roles: [asp]
  m3ua: 4.3.4.1

unasked-up-ack-recovers:
  text: An ASP Up Ack that was not asked for makes the ASP inactive, and it sets about returning to its earlier state.
  level: should
  roles: [asp]
  m3ua: 4.3.4.1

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

asp-reconnects-after-silence:
  text: An ASP that began the association, and has given up a silent gateway, tries to reach it again.
  level: should
  roles: [asp]
  m2ua: 4.3.4.6
  m3ua: 4.3.4.6
  sua: 4.3.4.6
