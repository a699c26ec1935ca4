import * as v from 'valibot'
import counter from '../../../solidity/Counter.sol?raw'
import guestbook from '../../../solidity/Guestbook.sol?raw'
import mailbox1 from '../../../solidity/Mailbox.sol?raw'
import token from '../../../solidity/Token.sol?raw'
import mailbox2 from '../../../solidity/v2/Mailbox.sol?raw'
import { createSavedStore } from '../../lib/store.ts'
import { ismpVersion } from '../../network/devnet.ts'

export type Template = { name: string; source: string }

// Only this project installs version 2 under another name. In the editor it has its own.
const mailbox = ismpVersion === 1 ? mailbox1 : mailbox2.replaceAll('/core-v2/', '/core/')

export const templates = [
  { name: 'YAR app', source: counter },
  { name: 'YAR receiver', source: guestbook },
  { name: 'ISMP app', source: mailbox },
  { name: 'ERC-20 token', source: token },
] as const satisfies Template[]

export const openTemplate = createSavedStore<string>('template', v.string(), templates[0].name)
