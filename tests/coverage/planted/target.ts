// A fault behind two octets, each with a branch of its own for coverage to lead the way.
export function prepare(fault: 'none' | 'throw' | 'hang' | 'kill') {
  return (input: Uint8Array) => {
    if (input.length < 2) return;
    if (input[0]! < 0xc0) return;
    if (input[1]! < 0xc0) return;
    if (fault === 'throw') throw new Error('planted');
    if (fault === 'kill') process.kill(process.pid, 'SIGKILL');
    while (fault === 'hang');
  };
}
