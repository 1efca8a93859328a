# Heartbeats and T(beat).

heartbeat-acknowledged:
  text: A Heartbeat is answered with a Heartbeat Ack.
  level: must
  m2ua: 4.3.4.6 p72.7 keyword
  m3ua: 4.3.4.6 p89.7 keyword
  sua: 4.3.4.6 p109.5 keyword

heartbeat-data-echoed:
  text: The Heartbeat Data comes back unchanged.
  level: must
  m2ua: 4.3.4.6 p72.9 keyword
  m3ua: 4.3.4.6 p89.9 keyword
  sua: 4.3.4.6 p109.7 keyword

heartbeat-period:
  text: A node that sends heartbeats does so every T(beat).
  level: must
  m2ua: 4.3.4.6 p72.7
  m3ua: 4.3.4.6 p89.7
  sua: 4.3.4.6 p109.5

heartbeat-stops-for-silent-peer:
  text: A peer that sends nothing for 2*T(beat), and none that is quicker, is taken as unavailable, and heartbeats to it stop.
  level: must
  m2ua: 4.3.4.6 p72.8
  m3ua: 4.3.4.6 p89.8
  sua: 4.3.4.6 p109.6
