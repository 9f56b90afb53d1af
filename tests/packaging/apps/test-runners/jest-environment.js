import { TestEnvironment } from 'jest-environment-jsdom';

export default class extends TestEnvironment {
  customExportConditions = ['node'];

  async setup() {
    await super.setup();
    Object.assign(this.global, { TextDecoder, TextEncoder, fetch, structuredClone });
  }
}
