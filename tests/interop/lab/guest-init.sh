#!/bin/bash
# The first process of the User-Mode Linux guest. The kernel's command line sets LAB, the lab's folder.
# It runs each job whose number arrives on the console, and reports there when the job ends.
export PATH=/usr/sbin:/usr/bin:/sbin:/bin
mount -t proc proc /proc
for module in lib/crc-ccitt net/ipv6/ipv6 net/ipv4/udp_tunnel net/ipv6/ip6_udp_tunnel crypto/hmac net/sctp/sctp; do
  insmod "/usr/lib/uml/modules/$(uname -r)/kernel/$module.ko"
done
dmesg -n 1
stty -echo
echo "@lab 0 0"

while read -r job; do
  (
    bash "$LAB/$job.sh" < /dev/null > "$LAB/$job.out" 2> "$LAB/$job.err"
    status=$?
    sync
    echo "@lab $job $status"
  ) &
done
