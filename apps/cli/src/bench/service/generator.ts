/* The load generator, a process of its own. It sends on schedule whether or not the monitor keeps up. */
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { bedTopic, type DeviceStatus } from '@wardbeat/protocol';
import { FrameStock } from './frame-stock';
import { Gateway } from './gateway';
import { addressOf, dueMs, framesPerBed, type LoadPlan } from './load';

export interface GeneratorOrder {
  plan: LoadPlan;
  mqttUrl: string;
}

export type GeneratorNews = { type: 'started'; atMs: number } | GeneratorResult;

export interface GeneratorResult {
  type: 'done';
  frames: number;
  /** For the second half of the frames. */
  cpuS: number;
  /** How far behind its schedule it fell. This counts towards the alarms' delay. */
  maxLateMs: number;
}

const NAP_MS = 10;
const CONNECTIONS_AT_ONCE = 200;

async function connectAll({ plan, mqttUrl }: GeneratorOrder): Promise<Gateway[]> {
  const wanted = Math.min(plan.beds, plan.connections ?? Infinity);
  const gateways: Gateway[] = [];
  while (gateways.length < wanted) {
    const length = Math.min(CONNECTIONS_AT_ONCE, wanted - gateways.length);
    gateways.push(...(await Promise.all(Array.from({ length }, () => Gateway.connect(mqttUrl, plan.qos)))));
  }
  return gateways;
}

async function generate(order: GeneratorOrder): Promise<GeneratorResult> {
  const { plan } = order;
  const stock = new FrameStock(plan);
  const topics = Array.from({ length: plan.beds }, (_, bed) => bedTopic(addressOf(bed), 'samples'));
  const gateways = await connectAll(order);
  const frames = framesPerBed(plan);
  const nextFrame = new Int32Array(plan.beds);
  const nextDueMs = Float64Array.from(nextFrame, (_, bed) => dueMs(plan, bed, 0));
  const startMs = Date.now();
  process.send?.({ type: 'started', atMs: startMs } satisfies GeneratorNews);

  const publishNext = (bed: number): Gateway => {
    const gateway = gateways[bed % gateways.length];
    gateway.publish(topics[bed], stock.frame(bed, nextFrame[bed]++, startMs + dueMs(plan, bed, -1)));
    const isLast = nextFrame[bed] === frames;
    if (isLast)
      gateway.publish(bedTopic(addressOf(bed), 'status'), Buffer.from('ended' satisfies DeviceStatus));
    nextDueMs[bed] = isLast ? Infinity : dueMs(plan, bed, nextFrame[bed]);
    return gateway;
  };

  let [sent, maxLateMs, cpuAtHalf] = [0, 0, process.cpuUsage()];
  while (sent < frames * plan.beds) {
    await sleep(NAP_MS);
    const elapsedMs = Date.now() - startMs;
    const used = new Set<Gateway>();
    for (let bed = 0; bed < plan.beds; bed++) {
      while (nextDueMs[bed] <= elapsedMs) {
        if (sent++ === Math.floor((frames * plan.beds) / 2)) cpuAtHalf = process.cpuUsage();
        maxLateMs = Math.max(maxLateMs, elapsedMs - nextDueMs[bed]);
        used.add(publishNext(bed));
      }
    }
    for (const gateway of used) gateway.flush();
  }
  const { user, system } = process.cpuUsage(cpuAtHalf);
  await Promise.all(gateways.map((gateway) => gateway.close()));
  return { type: 'done', frames: sent, cpuS: (user + system) / 1e6, maxLateMs };
}

process.once('disconnect', () => process.exit());
void once(process, 'message').then(async ([order]) =>
  process.send?.(await generate(order as GeneratorOrder)),
);
