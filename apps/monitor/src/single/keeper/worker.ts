/* The entry point of a worker thread: one shard, and the keeper of its signal. */
import { workerData } from 'node:worker_threads';
import { Logger } from '@nestjs/common';
import { serveShard } from '../../analysis/serve-shard';
import { createLogger } from '../../common/logger';
import type { WorkerPlan } from './keeper-messages';
import { SignalKeeper } from './signal-keeper';

const plan = workerData as WorkerPlan;
Logger.overrideLogger(createLogger(plan.logLevel));
serveShard(plan.profiles, new SignalKeeper(plan).filter);
