import type { ComponentChildren } from 'preact';
import { duration } from './format.js';

interface NoticeProps {
  title: string;
  /** Failures are announced at once. */
  failure?: boolean;
  action?: { label: string; run(): void };
  children?: ComponentChildren;
}

/** A loading, empty or error state. */
export function Notice({ title, failure, action, children }: NoticeProps) {
  return (
    <div class={failure ? 'notice failure' : 'notice'} role={failure ? 'alert' : 'status'}>
      <h2>{title}</h2>
      <div class="notice-body">{children}</div>
      {action && (
        <button type="button" class="button" onClick={action.run}>
          {action.label}
        </button>
      )}
    </div>
  );
}

/** A measured time, and what took it. */
export function Timing({ ms, children }: { ms: number; children: ComponentChildren }) {
  return (
    <p class="timing">
      <strong>{duration(ms)}</strong> <span>{children}</span>
    </p>
  );
}
