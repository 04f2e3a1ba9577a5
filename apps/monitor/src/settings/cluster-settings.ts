import { hostname } from 'node:os';
import { z } from 'zod';

/** A password in an address would end up in logs. */
function addresses(plain: string, secure: string): z.ZodDefault<z.ZodArray<z.ZodString>> {
  const pattern = new RegExp(`^(${plain}|${secure})://[^\\s/@]+$`);
  const rule = `must be ${plain}://host:port or ${secure}://host:port, without a password`;
  return z.array(z.string().regex(pattern, rule)).default([]);
}

/** The monitor is part of a cluster when it has `servers`. */
export const clusterSection = z
  .strictObject({
    servers: addresses('nats', 'tls'),
    mqttServers: addresses('mqtt', 'mqtts'),
    username: z.string().min(1).optional(),
    password: z.string().optional(),
    ca: z.string().min(1).optional(),
    name: z.string().min(1).max(64).default(hostname),
    leaseS: z.number().min(3).max(120).default(4),
    timeoutS: z.number().min(1).max(30).default(1),
    replayS: z.number().min(30).max(600).default(60),
    partitions: z.int().min(1).max(1024).default(8),
    replicas: z.int().min(1).max(5).default(3),
    logMegabytes: z.number().min(1).default(2000),
  })
  .prefault({});

export type ClusterSettings = z.output<typeof clusterSection>;
