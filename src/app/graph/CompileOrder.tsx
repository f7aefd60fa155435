import { Copy, ListOrdered } from 'lucide-react';
import type { ReactElement } from 'react';
import { Dialog, DialogTrigger, Heading, Popover } from 'react-aria-components';
import { Button, IconButton } from '../controls/Button.tsx';
import { copyText } from '../controls/transfer.ts';

export function CompileOrder({ order }: { order: readonly string[] }): ReactElement {
  return (
    <DialogTrigger>
      <IconButton icon={ListOrdered} label="Compile order" isDisabled={order.length === 0} />
      <Popover className="popover" placement="bottom end" offset={4}>
        <Dialog className="view-dialog">
          <div className="view-dialog-heading">
            <Heading slot="title">Compile order</Heading>
            <Button
              variant="outlined"
              icon={Copy}
              onPress={() => void copyText(`${order.join('\n')}\n`, 'Copied the compile order.')}
            >
              Copy
            </Button>
          </div>
          <ol className="compile-order mono" tabIndex={0}>
            {order.map((name) => (
              <li key={name}>{name}</li>
            ))}
          </ol>
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
}
