import * as v from 'valibot'
import counter from '../../../solidity/Counter.sol?raw'
import guestbook from '../../../solidity/Guestbook.sol?raw'
import mailbox from '../../../solidity/Mailbox.sol?raw'
import token from '../../../solidity/Token.sol?raw'
import { createSavedStore } from '../../lib/store.ts'
import { persist } from '../../network/devnet.ts'

export type Template = { name: string; source: string }

export const templates = [
  { name: 'YAR app', source: counter },
  { name: 'YAR receiver', source: guestbook },
  { name: 'ISMP app', source: mailbox },
  { name: 'ERC-20 token', source: token },
] as const satisfies Template[]

/** What the user has made of each template, by its name. */
export const edits = createSavedStore(`${persist}.sources`, v.record(v.string(), v.string()), {})

export const openTemplate = createSavedStore<string>('template', v.string(), templates[0].name)
