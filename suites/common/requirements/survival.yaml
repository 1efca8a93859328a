# No RFC says "do not crash". Each has the layer respond to the messages that it receives, which a dead one does not.
# A crash or a hang fails a case by its kind, whatever the level here.

no-crash:
  text: A node stays in service whatever its peer sends or does. It may answer with an Error, discard the message, or close the association.
  level: should
  everyMessage: true
  m2ua: 4 p58.8 reading
  m3ua: 4 p70.2 reading
  sua: 4 p92.3 reading

no-hang:
  text: A node goes on answering on an association that it keeps open, whatever its peer has sent.
  level: should
  everyMessage: true
  m2ua: 4 p58.8 reading
  m3ua: 4 p70.2 reading
  sua: 4 p92.3 reading
