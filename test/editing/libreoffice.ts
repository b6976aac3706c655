import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

export const SOFFICE = (process.env.PATH ?? '')
  .split(path.delimiter)
  .map((folder) => path.join(folder, 'soffice'))
  .find((file) => existsSync(file));

/** For the macros below. `Enter` reads its text as Calc reads what is typed, formulas included. */
const HELPERS = `
Dim book
Function Area(sheet)
  cursor = book.Sheets.getByName(sheet).createCursor()
  cursor.gotoEndOfUsedArea(True)
  Area = cursor
End Function
Function RowOf(sheet, id)
  rows = Area(sheet).getDataArray()
  For RowOf = 0 To UBound(rows)
    If CStr(rows(RowOf)(0)) = id Then Exit Function
  Next
End Function
Sub Enter(sheet, id, header, text)
  headers = Area(sheet).getDataArray()(0)
  For column = 0 To UBound(headers)
    If headers(column) = header Then book.Sheets.getByName(sheet).getCellByPosition(column, RowOf(sheet, id)).FormulaLocal = text
  Next
End Sub
Sub DeleteRow(sheet, id)
  book.Sheets.getByName(sheet).Rows.removeByIndex(RowOf(sheet, id), 1)
End Sub
Sub SortDown(sheet)
  Dim keys(0) As New com.sun.star.table.TableSortField
  keys(0).IsAscending = False
  Area(sheet).sort(Array(Setting("SortFields", keys()), Setting("ContainsHeader", True)))
End Sub
Function Setting(name, value)
  Dim result As New com.sun.star.beans.PropertyValue
  result.Name = name : result.Value = value
  Setting = result
End Function`;

/** Opens each workbook in LibreOffice Calc, runs its lines of Basic on it, and saves it. */
export async function editInCalc(books: { bytes: Uint8Array; edits: string }[]): Promise<Buffer[]> {
  const folder = await mkdtemp(path.join(tmpdir(), 'stackelgrid-calc-'));
  const fileOf = (index: number) => path.join(folder, `${index}.xlsx`);
  const savedOf = (index: number) => path.join(folder, `${index} saved.xlsx`);
  const steps = books.map(
    ({ edits }, index) => `
      book = StarDesktop.loadComponentFromURL("${pathToFileURL(fileOf(index))}", "_blank", 0, Array(Setting("Hidden", True)))
      ${edits}
      book.storeToURL("${pathToFileURL(savedOf(index))}", Array(Setting("FilterName", "Calc MS Excel 2007 XML")))
      book.close(True)`,
  );
  const macro = `${HELPERS}\nSub Main\n${steps.join('\n')}\nEnd Sub`;
  const profile = path.join(folder, 'profile');
  const run = (...args: string[]) =>
    promisify(execFile)(
      SOFFICE ?? 'soffice',
      [`-env:UserInstallation=${pathToFileURL(profile)}`, '--headless', ...args],
      {
        env: { ...process.env, LC_ALL: 'C.UTF-8' },
      },
    );
  try {
    await Promise.all(books.map(({ bytes }, index) => writeFile(fileOf(index), bytes)));
    await run('--terminate_after_init');
    await writeFile(
      path.join(profile, 'user/basic/Standard/Module1.xba'),
      `<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" script:language="StarBasic"><![CDATA[${macro}]]></script:module>`,
    );
    await run('macro:///Standard.Module1.Main');
    return await Promise.all(books.map((_, index) => readFile(savedOf(index))));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
