/** The payload is valid only during the call. */
export type MessageHandler = (topic: string, payload: Uint8Array, arrivalMs: number) => void;

/** Where the devices' messages come from. */
export abstract class FrameSource {
  abstract readonly connected: boolean;

  abstract start(topicFilters: string[], onMessage: MessageHandler): Promise<void>;

  /** No message is delivered after this has resolved. */
  abstract stop(): Promise<void>;
}
