import { notifications } from '@mantine/notifications';
import { graphql, type ResultOf } from './graphql.ts';

export const DownloadFragment = graphql(`
  fragment File on Download {
    url
    fileName
    warnings
  }
`);
export type DownloadLink = ResultOf<typeof DownloadFragment>;

export function download(file: DownloadLink | null | undefined): void {
  if (!file) throw new Error('There is nothing to download.');
  Object.assign(document.createElement('a'), { href: file.url, download: file.fileName }).click();
  for (const message of file.warnings)
    notifications.show({ color: 'yellow', title: file.fileName, message, autoClose: false });
}

const LARGEST_FILE_MIB = 64;

export function readUpload(file: File): Promise<{ fileName: string; base64: string }> {
  return new Promise((resolve, reject) => {
    if (file.size > LARGEST_FILE_MIB * 2 ** 20)
      throw new Error(`${file.name} is larger than the limit of ${LARGEST_FILE_MIB} MiB.`);
    const reader = new FileReader();
    reader.onload = () => resolve({ fileName: file.name, base64: String(reader.result).split(',')[1] ?? '' });
    reader.onerror = () => reject(new Error(`${file.name} could not be read. If it is a folder, zip it first.`));
    reader.readAsDataURL(file);
  });
}
