# A node's own requests as an ASP, and T(ack).

asp-starts-by-itself:
  text: An ASP may come up and go active by itself, or wait for layer management.
  level: may
  roles: [asp]
  m2ua: 4.3.4.1 p65.5 keyword
  m3ua: 4.3.4.1 p79.6 keyword
  sua: 4.3.4.1 p100.6 keyword

asp-begins-with-up:
  text: On a new or restarted association the ASP is down, and begins with ASP Up.
  level: must
  roles: [asp]
  m2ua: 4.3.3 p65.2
  m3ua: 4.3.3 p79.3
  sua: 4.3.3 p100.3

asp-follows-management:
  text: A request of layer management to go up, down, active or inactive becomes the matching message.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.2 p60.5
  m3ua: 4.2 p72.5
  sua: 4.2 p94.6

asp-gives-its-identifier:
  text: An ASP Identifier in ASP Up is the value that tells this ASP from the others of its AS.
  level: must
  roles: [asp]
  m2ua: 3.3.2.1 p32.10 should
  m3ua: 3.5.1 p46.6
  sua: 3.9.17 p69.8

asp-identifier-when-required:
  text: An ASP Up carries an ASP Identifier where its receiver cannot tell the ASP by a provisioned address and port.
  level: must
  roles: [asp, ipsp]
  m2ua: 3.3.2.1 p32.7 keyword
  sua: 3.5.1 p49.7 keyword

asp-identifier-given-when-required:
  text: After an Error "ASP Identifier Required", the ASP sends its ASP Up again with an identifier.
  level: should
  roles: [asp]
  m2ua: 3.3.3.1 p46.10 keyword
  m3ua: 3.8.1 p66.5 keyword
  sua: 3.9.12 p66.8 keyword

asp-waits-for-up-ack:
  text: The ASP sends no other message until its ASP Up has been acknowledged.
  level: must
  roles: [asp]
  m2ua: 4.3.4.1 p66.2 keyword
  m3ua: 4.3.4.1 p80.4
  sua: 4.3.4.1 p101.3

asp-active-describes-its-as:
  text: Any Routing Contexts or Interface Identifiers in ASP Active are those of the ASP's ASes, and any Traffic Mode Type is the mode that it works in.
  level: must
  roles: [asp]
  m2ua: 3.3.2.7 p38.1
  m3ua: 3.7.1 p60.3
  sua: 3.9.6 p62.9

asp-active-lists-its-ases:
  text: An ASP that serves several ASes over one association names them in its ASP Active messages.
  level: should
  roles: [asp]
  m3ua: 4.3.4.3 p82.3 keyword
  sua: 4.3.4.3 p103.3 keyword

asp-inactive-describes-its-as:
  text: Any Routing Contexts or Interface Identifiers in ASP Inactive are those of the ASes from which the ASP withdraws.
  level: must
  roles: [asp]
  m2ua: 4.3.4.4 p70.5
  m3ua: 4.3.4.4 p87.1
  sua: 4.3.4.4 p106.10

asp-waits-for-active-ack:
  text: The ASP sends no traffic, MAUP or SSNM message for an AS until its ASP Active has been acknowledged.
  level: should
  roles: [asp]
  m2ua: 4.3.4.3 p68.1 keyword
  m3ua: 4.3.4.3 p82.5 keyword
  sua: 4.3.4.3 p103.4 keyword

displaced-asp-is-inactive:
  text: An ASP that gets a Notify "Alternate ASP Active" takes itself as inactive in that AS.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.3 p69.2 keyword
  m3ua: 4.3.4.3 p84.4 keyword
  sua: 4.3.4.3 p105.1 keyword

notify-compels-nothing:
  text: A Notify of an AS's state, of too few ASPs or of a failed ASP leaves it to the ASP what to do.
  level: may
  roles: [asp]
  m2ua: 4.3.4.5 p72.3
  m3ua: 4.3.4.5 p89.2
  sua: 4.3.4.5 p108.7

ack-timer-paces-up:
  text: An ASP Up starts T(ack), and is not sent again while that timer runs.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.1 p65.10
  m3ua: 4.3.4.1 p80.3
  sua: 4.3.4.1 p101.2

ack-timer-resends-up:
  text: A node that takes the option of resending its ASP Up does so each time that T(ack) runs out.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.1 p65.10
  m3ua: 4.3.4.1 p80.3
  sua: 4.3.4.1 p101.2

ack-timer-ends-up:
  text: An ASP Up is sent again only until it has been acknowledged.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.1 p65.10
  m3ua: 4.3.4.1 p80.3
  sua: 4.3.4.1 p101.2

ack-timer-paces-down:
  text: An ASP Down starts T(ack), and is not sent again while that timer runs.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.2 p67.4
  m3ua: 4.3.4.2 p82.1
  sua: 4.3.4.2 p102.9

ack-timer-resends-down:
  text: A node that takes the option of resending its ASP Down does so each time that T(ack) runs out.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.2 p67.4
  m3ua: 4.3.4.2 p82.1
  sua: 4.3.4.2 p102.9

ack-timer-ends-down:
  text: An ASP Down is sent again only until it has been acknowledged.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.2 p67.4
  m3ua: 4.3.4.2 p82.1
  sua: 4.3.4.2 p102.9

ack-timer-paces-active:
  text: An ASP Active starts T(ack), and is not sent again while that timer runs.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.3 p68.6
  m3ua: 4.3.4.3 p84.2
  sua: 4.3.4.3 p104.4

ack-timer-resends-active:
  text: A node that takes the option of resending its ASP Active does so each time that T(ack) runs out.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.3 p68.6
  m3ua: 4.3.4.3 p84.2
  sua: 4.3.4.3 p104.4

ack-timer-ends-active:
  text: An ASP Active is sent again only until it has been acknowledged.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.3 p68.6
  m3ua: 4.3.4.3 p84.2
  sua: 4.3.4.3 p104.4

ack-timer-paces-inactive:
  text: An ASP Inactive starts T(ack), and is not sent again while that timer runs.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.4 p71.5
  m3ua: 4.3.4.4 p88.2
  sua: 4.3.4.4 p107.6

ack-timer-resends-inactive:
  text: A node that takes the option of resending its ASP Inactive does so each time that T(ack) runs out.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.4 p71.5
  m3ua: 4.3.4.4 p88.2
  sua: 4.3.4.4 p107.6

ack-timer-ends-inactive:
  text: An ASP Inactive is sent again only until it has been acknowledged.
  level: must
  roles: [asp, ipsp]
  m2ua: 4.3.4.4 p71.5
  m3ua: 4.3.4.4 p88.2
  sua: 4.3.4.4 p107.6

unasked-up-ack-refused:
  text: An ASP Up Ack that was not asked for draws an Error from an ASP that was not inactive.
  level: should
  roles: [asp]
  m3ua: 4.3.4.1 p80.7 keyword

unasked-up-ack-recovers:
  text: An ASP Up Ack that was not asked for makes the ASP inactive, and it sets about returning to its earlier state.
  level: should
  roles: [asp]
  m3ua: 4.3.4.1 p80.7 keyword

unasked-down-ack-recovers:
  text: An ASP Down Ack that was not asked for takes the ASP down, and it sets about returning to its earlier state.
  level: should
  roles: [asp]
  m2ua: 4.3.4.2 p67.3 keyword
  m3ua: 4.3.4.2 p81.10
  sua: 4.3.4.2 p102.8

unasked-inactive-ack-recovers:
  text: An ASP Inactive Ack that was not asked for makes the ASP inactive, and it sets about becoming active again.
  level: should
  roles: [asp]
  m2ua: 4.3.4.4 p71.4 keyword
  m3ua: 4.3.4.4 p88.1
  sua: 4.3.4.4 p107.6

asp-reconnects-after-silence:
  text: An ASP that began the association, and has given up a silent gateway, tries to reach it again.
  level: should
  roles: [asp]
  m2ua: 4.3.4.6 p72.8 keyword
  m3ua: 4.3.4.6 p89.8 keyword
  sua: 4.3.4.6 p109.6 keyword
