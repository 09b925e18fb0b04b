/** Limits on time are for a real system. SLOWDOWN widens them where each system call is emulated. */
export const slowed = (time) => time * Number(process.env.SLOWDOWN ?? 1);
