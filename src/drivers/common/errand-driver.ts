import type { Driver, DriverHost } from "../driver.ts";
import { Errands } from "./errands.ts";

/** The members of a driver whose script does all its work as errands. */
export abstract class ErrandDriver implements Driver {
  protected readonly errands: Errands;

  constructor(host: DriverHost) {
    this.errands = new Errands(host, () => this.scan());
  }

  /** Looks for what has come, gone or changed on the page. */
  protected scan(): void {}

  get isBusy(): boolean {
    return this.errands.isBusy;
  }

  get holdsConnection(): boolean {
    return this.errands.isConnected;
  }

  nextPoll(maxDelay: number): (() => void) | undefined {
    return this.errands.nextPoll(maxDelay);
  }

  settle(): Promise<void> {
    return this.errands.settle();
  }

  close(): void {
    this.errands.close();
  }
}
