/** `routingContext` reaches a command as SIGSPEC_ROUTING_CONTEXT. */
export function environmentName(value: string): string {
  return `SIGSPEC_${value.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}
