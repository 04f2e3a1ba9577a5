import { z } from 'zod';

export const MAX_SESSION_HOURS = 720;

const path = z.string().min(1);

export const accessSection = z.strictObject({
  file: path.optional(),
  required: z.boolean().default(false),
  sessionHours: z.number().min(1).max(MAX_SESSION_HOURS).default(24),
});

/** The PEM files with which a server speaks TLS. */
export const tlsSection = z.strictObject({ cert: path, key: path });

/** The PEM files with which the monitor checks an outside broker, and proves itself to it. */
export const clientTlsFields = { ca: path.optional(), cert: path.optional(), key: path.optional() };

export type TlsFiles = z.output<typeof tlsSection>;
