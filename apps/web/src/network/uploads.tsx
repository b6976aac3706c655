import { useWindowEvent } from '@mantine/hooks';
import type { ListName } from '@stackelgrid/model';
import { useRef, useState } from 'react';
import { report } from '../api/mutations.ts';
import type { WorkingCopy } from '../draft/use-draft.ts';
import { isDialogOpen } from '../ui/form-dialog.tsx';
import { isWorkbook, UpdateTableDialog } from './update-table-dialog.tsx';
import { WorkbookDialog } from './workbook-dialog.tsx';

const isTable = ({ name }: File) => /\.(?:csv|tsv|txt)$/i.test(name);
const holdsFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files') ?? false;

/** The ways in which a file comes to the network page. Render `dialog`. */
export function useUploads(copy: WorkingCopy, onSaved: (number: number) => void) {
  const [upload, setUpload] = useState<{ file?: File; list?: ListName } | null>(null);
  const [isDragging, setDragging] = useState(false);
  const chooser = useRef<HTMLInputElement>(null);
  const onClose = () => setUpload(null);

  function take([file, ...others]: File[]): void {
    if (!copy.edit) report('This version can only be read, so a file cannot change it.');
    else if (others.length > 0) report('Drop one file at a time, or a zip of the CSV files.');
    else if (isWorkbook(file) || isTable(file)) setUpload({ file });
    else
      report(`${file.name} is no workbook or CSV file. To make a new scenario of it, import it on your team’s page.`);
  }

  // Left to itself, the browser would leave the page to show the file.
  useWindowEvent('dragover', (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    setDragging(true);
  });
  useWindowEvent('dragleave', () => setDragging(false));
  useWindowEvent('drop', (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    setDragging(false);
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length > 0 && (upload || !isDialogOpen())) take(files);
  });

  const { file, list } = upload ?? {};
  const key = file && `${file.name} ${file.lastModified}`;
  return {
    isDragging,
    chooseWorkbook: () => chooser.current?.click(),
    updateTable: (list: ListName) => setUpload({ list }),
    dialog: (
      <>
        <input
          ref={chooser}
          type="file"
          hidden
          accept=".xlsx,.zip"
          onChange={({ target }) => {
            if (target.files?.length) take([...target.files]);
            target.value = '';
          }}
        />
        {file && isWorkbook(file) ? (
          <WorkbookDialog key={key} {...{ file, list, copy, onSaved, onClose }} />
        ) : (
          upload && (
            <UpdateTableDialog
              key={key}
              {...{ file, list, copy, onClose }}
              onWorkbook={(workbook) => setUpload({ file: workbook, list })}
            />
          )
        )}
      </>
    ),
  };
}
