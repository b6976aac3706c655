import { Menu } from '@mantine/core';
import { download, type DownloadLink } from '../api/files.ts';
import { report } from '../api/mutations.ts';

interface Props<Format> {
  /** The title of each format. */
  formats: Record<Format & string, string>;
  linkTo(format: Format): Promise<DownloadLink | null | undefined>;
}

/** A menu item for each format of a file. */
export function DownloadItems<Format extends string>({ formats, linkTo }: Props<Format>) {
  return (Object.keys(formats) as Format[]).map((format) => (
    <Menu.Item key={format} onClick={() => linkTo(format).then(download).catch(report)}>
      {formats[format]}
    </Menu.Item>
  ));
}
