import { provideModules } from 'crossyard/devnet/worker'
import { guestbook } from './guestbook.ts'

provideModules({ guestbook })
