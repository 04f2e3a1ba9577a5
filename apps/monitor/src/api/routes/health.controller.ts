import { Controller, Get, Header, ServiceUnavailableException } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { Registry } from 'prom-client';
import { Requires, SpansWards } from '../../access/access.guard';
import { FrameSource } from '../../devices/frame-source';
import { Metrics } from '../../health/metrics';

@Controller()
export class HealthController {
  constructor(
    private readonly source: FrameSource,
    private readonly metrics: Metrics,
  ) {}

  @Get('health')
  @Requires('nothing')
  @ApiOperation({ summary: '200 while the process answers' })
  health(): { status: 'ok' } {
    return { status: 'ok' };
  }

  /** A failing store or an overload leaves the monitor ready: stations must still get its alarms. */
  @Get('ready')
  @Requires('nothing')
  @ApiOperation({ summary: '200 while frames can arrive, and 503 without the broker' })
  ready(): { status: 'ok' } {
    if (!this.source.connected) throw new ServiceUnavailableException('Not connected to the broker.');
    return { status: 'ok' };
  }

  @Get('metrics')
  @Requires('viewer')
  @SpansWards()
  @Header('Content-Type', Registry.PROMETHEUS_CONTENT_TYPE)
  @ApiOperation({ summary: 'Metrics for Prometheus' })
  prometheus(): Promise<string> {
    return this.metrics.registry.metrics();
  }
}
