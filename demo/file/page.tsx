import { useEffect, useState } from 'preact/hooks';
import type { BuildProgress } from 'ratebook/build';
import { counted, duration, messageOf, size } from '../common/format.js';
import { Notice } from '../common/notice.js';
import { useOffline } from '../offline/use-offline.js';
import { Explorer } from './explorer.js';
import { type Imported, useImport } from './use-import.js';

/** Takes a file that is dropped anywhere on the page, and says whether one is being dragged over it. */
function useDrop(take: (file: File) => void): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const types = ['dragover', 'dragleave', 'drop'] as const;
    function handle(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setDragging(event.type === 'dragover');
      const [file] = event.dataTransfer.files;
      if (event.type === 'drop' && file) take(file);
    }
    for (const type of types) addEventListener(type, handle);
    return () => {
      for (const type of types) removeEventListener(type, handle);
    };
  }, [take]);
  return dragging;
}

function Progress({ progress }: { progress: BuildProgress | undefined }) {
  const { phase, rows = 0, loaded, total } = progress ?? {};
  return (
    <>
      <progress aria-label="Progress" {...(phase === 'read' && total && { value: loaded, max: total })} />
      <p>{phase === 'index' ? `Indexing ${counted(rows, 'row')}` : `${counted(rows, 'row')} read`}</p>
    </>
  );
}

function Summary({ file, imported: { book, url, bytes, warnings, ms } }: { file: File; imported: Imported }) {
  return (
    <div class="imported">
      <div role="status">
        <h2>{file.name}</h2>
        <p class="hint">
          {counted(book.resources.count(), 'row')}, built in {duration(ms)}. The file has {size(file.size)}{' '}
          and its indexed snapshot {size(bytes)}.
        </p>
      </div>
      <a class="button quiet" href={url} download={`${file.name.replace(/\.[^.]*(\.gz)?$/, '')}.ratebook`}>
        Save the snapshot
      </a>
      {warnings.length > 0 && (
        <details>
          <summary>{counted(warnings.length, 'warning')}</summary>
          <p>{warnings.map(({ message }) => message).join('\n')}</p>
        </details>
      )}
    </div>
  );
}

export function FilePage({ assets }: { assets: string }) {
  const [file, setFile] = useState<File>();
  const [sampleFailure, setSampleFailure] = useState('');
  const step = useImport(file, `${assets}build-worker.js`);
  const dragging = useDrop(setFile);
  useOffline(true);

  function pick(input: HTMLInputElement): void {
    if (input.files?.[0]) setFile(input.files[0]);
    // So that the same file, once mended, can be chosen again.
    input.value = '';
  }

  async function takeSample(): Promise<void> {
    try {
      const response = await fetch(`${assets}sample.csv.gz`);
      if (!response.ok) throw new Error(`The server answered ${response.status}. Reload the page.`);
      setFile(new File([await response.blob()], 'list-prices.csv.gz'));
      setSampleFailure('');
    } catch (error) {
      setSampleFailure(messageOf(error));
    }
  }

  return (
    <>
      <div class="intro">
        <div>
          <h1>
            Try your own file. <em>Nothing is uploaded.</em>
          </h1>
          <p>
            A worker in this tab reads it, finds each column’s type and builds the index. It works offline
            too.
          </p>
        </div>
      </div>
      <div class={`drop${file ? ' compact' : ''}${dragging ? ' dragging' : ''}`}>
        <svg viewBox="0 0 48 48" aria-hidden="true">
          <path d="M12 5h16l10 10v25a3 3 0 0 1-3 3H12a3 3 0 0 1-3-3V8a3 3 0 0 1 3-3zm16 0v10h10M15 24h17M15 30h17M15 36h17M21 21v18" />
        </svg>
        <p>
          <strong>Drop a CSV file here</strong>{' '}
          <span>Or TSV, JSON, JSON Lines or Excel, gzipped or not.</span>
        </p>
        <div class="actions">
          <label class="button">
            <input type="file" onChange={(event) => pick(event.currentTarget)} />
            Choose a file
          </label>
          <button type="button" class="button quiet" onClick={takeSample}>
            Use a sample
          </button>
        </div>
      </div>
      {sampleFailure && !file && (
        <Notice failure title="The sample did not load">
          {sampleFailure}
        </Notice>
      )}
      {step?.state === 'building' && (
        <Notice title={`Building ${file?.name}`} action={{ label: 'Stop', run: () => setFile(undefined) }}>
          <Progress progress={step.progress} />
        </Notice>
      )}
      {step?.state === 'failed' && (
        <Notice failure title="This file cannot be built">
          {step.message}
        </Notice>
      )}
      {file && step?.state === 'open' && (
        <section class="panel" aria-label="Your file">
          <Summary file={file} imported={step} />
          {step.book.resources.count() > 0 ? (
            <Explorer key={step.url} book={step.book} />
          ) : (
            <Notice title="This file has no rows">Only the names of its columns were found.</Notice>
          )}
        </section>
      )}
    </>
  );
}
