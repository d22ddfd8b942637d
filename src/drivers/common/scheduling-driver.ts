import type { Driver, DriverHost } from "../driver.ts";
import { Scheduler } from "./scheduler.ts";

/** The members of a driver whose script does all its work through a scheduler. */
export abstract class SchedulingDriver implements Driver {
  protected readonly scheduler: Scheduler;

  constructor(host: DriverHost) {
    this.scheduler = new Scheduler(host, () => this.scan());
  }

  /** Looks for what has come, gone or changed on the page. */
  protected scan(): void {}

  get isBusy(): boolean {
    return this.scheduler.isBusy;
  }

  get holdsConnection(): boolean {
    return this.scheduler.isConnected;
  }

  nextPoll(maxDelay: number): (() => void) | undefined {
    return this.scheduler.nextPoll(maxDelay);
  }

  settle(): Promise<void> {
    return this.scheduler.settle();
  }

  close(): void {
    this.scheduler.close();
  }
}
