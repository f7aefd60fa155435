import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { Menu, MenuItem, MenuTrigger, Popover } from 'react-aria-components';
import { choosePngScale } from '../../../graph/png-scale.ts';
import { describeError } from '../../../source/wording.ts';
import { layOutPdf } from '../../../worker/graphviz-client.ts';
import { IconButton } from '../../controls/Button.tsx';
import { downloadFile } from '../../controls/transfer.ts';
import { showNotice } from '../../state/notices.ts';

const FORMATS = ['dot', 'svg', 'png', 'pdf'] as const;
type Format = (typeof FORMATS)[number];

interface ExportProps {
  /** Of the file, without its ending. */
  readonly name: string;
  readonly dot: string;
  /** Absent while the layout runs. */
  readonly svg?: string;
}

export function ExportMenu({ name, dot, svg }: ExportProps): ReactElement {
  async function save(format: Format): Promise<void> {
    try {
      const make = { dot: () => dot, svg: () => svg ?? '', png: () => drawPng(svg ?? ''), pdf: () => layOutPdf(dot) };
      downloadFile(`${name}.${format}`, await make[format]());
    } catch (error) {
      showNotice({ kind: 'error', message: `The ${format.toUpperCase()} could not be made. ${describeError(error)}` });
    }
  }
  return (
    <MenuTrigger>
      <IconButton icon={Download} label="Export the picture" />
      <Popover className="popover" placement="top end" offset={4}>
        <Menu className="menu">
          {FORMATS.map((format) => (
            <MenuItem
              key={format}
              className="menu-item"
              isDisabled={format !== 'dot' && svg === undefined}
              onAction={() => void save(format)}
            >
              {`Save as ${format.toUpperCase()}`}
            </MenuItem>
          ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}

async function drawPng(svg: string): Promise<Blob> {
  const image = new Image();
  // The security policy allows an image from a data: URL, but not from a blob.
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  await image.decode();
  const { naturalWidth: width, naturalHeight: height } = image;
  const scale = choosePngScale(width, height);
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: 'image/png' });
}
