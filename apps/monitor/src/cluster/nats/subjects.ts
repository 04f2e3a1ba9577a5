/*
 * NATS turns the MQTT topic `ecg/icu/3/samples` into `wardbeat.frames.<partition>.ecg.icu.3.samples`, by the
 * mapping in deploy/nats/wardbeat.conf.
 */
import type { BedAddress } from '@wardbeat/protocol';
import { partitionOfKey } from '../../signal/partition-of';

export const FRAMES_STREAM = 'WARDBEAT_FRAMES';
export const JOURNAL_STREAM = 'WARDBEAT_JOURNAL';
export const FRAMES_SUBJECT = 'wardbeat.frames';
export const JOURNAL_SUBJECT = 'wardbeat.journal';
export const COPY_SUBJECT = 'wardbeat.copy';
export const LIVE_SUBJECT = 'wardbeat.live';
export const READINGS_SUBJECT = 'wardbeat.readings';

const TOKENS_BEFORE_TOPIC = 3;

/** The partition whose owner gets the bed's frames. NATS hashes the names, joined. */
export function partitionOf({ ward, bed }: BedAddress, partitions: number): number {
  return partitionOfKey(ward + bed, partitions);
}

export function ownerSubject(partition: number): string {
  return `wardbeat.owner.${partition}`;
}

export function partitionSubjects(partition: number): string {
  return `${FRAMES_SUBJECT}.${partition}.>`;
}

export function tickSubject(partition: number): string {
  return `${FRAMES_SUBJECT}.${partition}.tick`;
}

export function subjectOfTopic(topic: string): string {
  return topic.replaceAll('/', '.');
}

export function topicOfFrame(subject: string): string {
  return subject.split('.').slice(TOKENS_BEFORE_TOPIC).join('/');
}
