# Heartbeats and T(beat).

heartbeat-acknowledged:
  text: A Heartbeat is answered with a Heartbeat Ack.
  level: must
  m2ua: 4.3.4.6
  m3ua: 4.3.4.6
  sua: 4.3.4.6

heartbeat-data-echoed:
  text: The Heartbeat Data comes back unchanged.
  level: must
  m2ua: 4.3.4.6
  m3ua: 4.3.4.6
  sua: 4.3.4.6

heartbeat-period:
  text: A node that sends heartbeats does so every T(beat).
  level: must
  m2ua: 4.3.4.6
  m3ua: 4.3.4.6
  sua: 4.3.4.6

heartbeat-stops-for-silent-peer:
  text: A peer that sends nothing for 2*T(beat), and none that is quicker, is taken as unavailable, and heartbeats to it stop.
  level: must
  m2ua: 4.3.4.6
  m3ua: 4.3.4.6
  sua: 4.3.4.6
