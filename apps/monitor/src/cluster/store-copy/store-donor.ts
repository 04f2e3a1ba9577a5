import { mkdir, open, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { type Msg, nuid, type Subscription } from '@nats-io/transport-node';
import {
  Inject,
  Injectable,
  Logger,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { SETTINGS, type Settings } from '../../settings/schema';
import { SignalFiles } from '../../store/signal-files';
import { ChangeWriter } from '../../ward/journal/change-writer';
import { Membership } from '../leases/membership';
import { Nats } from '../nats/nats';
import { COPY_SUBJECT } from '../nats/subjects';

const PIECE_BYTES = 512 * 1024;
/** A copy that nobody has asked about for this long is deleted. */
const ABANDONED_MS = 30_000;
const STORE_SOUND_FOR_MS = 60_000;

/** Asked for by `copyPeerStore`. `size` starts the copy, and is answered with 0 until that is complete. */
export type CopyRequest = 'size' | 'done' | { offset: number };

/** Gives a copy of this instance's store to one that is new, or further behind than the journal reaches. */
@Injectable()
export class StoreDonor implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly folder: string;
  private readonly subscriptions = new Set<Subscription>();
  private readonly logger = new Logger('cluster');

  constructor(
    @Inject(SETTINGS) { dataDir }: Settings,
    private readonly nats: Nats,
    private readonly files: SignalFiles,
    private readonly writer: ChangeWriter,
    private readonly membership: Membership,
  ) {
    this.folder = join(dataDir, 'outgoing');
  }

  async onApplicationBootstrap(): Promise<void> {
    await rm(this.folder, { recursive: true, force: true });
    await mkdir(this.folder);
    const offers = this.nats.connection.subscribe(COPY_SUBJECT, {
      callback: (error, request) => {
        const isFit = this.membership.isCurrent && !this.writer.failedWithin(STORE_SOUND_FOR_MS);
        if (!error && isFit) void this.offer(request);
      },
    });
    this.subscriptions.add(offers);
  }

  onModuleDestroy(): void {
    for (const subscription of this.subscriptions) subscription.unsubscribe();
  }

  /** Every instance answers with a subject of its own, and the one who asked takes the first. */
  private async offer(request: Msg): Promise<void> {
    const name = nuid.next();
    const path = join(this.folder, name);
    const requests = this.nats.connection.subscribe(`${COPY_SUBJECT}.${name}`);
    this.subscriptions.add(requests);
    request.respond(requests.getSubject());
    try {
      await this.serve(requests, path);
    } finally {
      requests.unsubscribe();
      this.subscriptions.delete(requests);
      await rm(path, { force: true });
    }
  }

  private async serve(requests: Subscription, path: string): Promise<void> {
    const fail = (error: Error): void => {
      this.logger.warn(`The store could not be copied for another instance: ${error.message}`);
      requests.unsubscribe();
    };
    const abandoned = setTimeout(() => requests.unsubscribe(), ABANDONED_MS).unref();
    let copying: Promise<unknown> | undefined;
    let bytes = 0;
    for await (const message of requests) {
      abandoned.refresh();
      copying ??= this.copy(path).then((size) => (bytes = size), fail);
      const request = message.json<CopyRequest>();
      if (request === 'done') break;
      if (request === 'size') message.respond(String(bytes));
      else await readPiece(path, request.offset).then((piece) => message.respond(piece), fail);
    }
    await copying;
  }

  private async copy(path: string): Promise<number> {
    await this.files.backUp(path);
    return (await stat(path)).size;
  }
}

async function readPiece(path: string, position: number): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(PIECE_BYTES), position });
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}
