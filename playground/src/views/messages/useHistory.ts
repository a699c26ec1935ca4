import { useMutation } from '@tanstack/react-query'
import {
  type ListedMessage,
  type ListMessagesParameters,
  type ListMessagesReturnType,
  listMessages,
} from 'crossyard'
import { useNetworkQuery } from 'crossyard/react'
import { useState } from 'react'
import { devnet } from '../../network/devnet.ts'

export type Filter = Pick<ListMessagesParameters, 'account' | 'sourceChainId'>

type History = {
  data: ListedMessage[] | undefined
  error: Error | null
  hasMore: boolean
  /** The network's newest message is not the list's. */
  isBehind: boolean
  loadMore(): void
  restart(): void
}

/**
 * Follows the network while it holds one page. Once older pages are loaded it stands still: rows
 * must not move under the reader, and no block may cost a new read of thousands of messages.
 */
export function useHistory(filter: Filter): History {
  const newest = useNetworkQuery({
    name: 'newestMessages',
    inputs: filter,
    read: () => listMessages(devnet.clients, { ...filter, limit: 50 }),
  })
  const [held, setHeld] = useState<ListMessagesReturnType>()
  const shown = held ?? newest.data
  const more = useMutation({
    async mutationFn({ messages, cursor }: ListMessagesReturnType) {
      const older = await listMessages(devnet.clients, { ...filter, limit: 200, cursor })
      return { messages: [...messages, ...older.messages], cursor: older.cursor }
    },
  })
  return {
    data: shown?.messages,
    error: newest.error ?? more.error,
    hasMore: !!shown?.cursor,
    isBehind: shown?.messages[0]?.id !== newest.data?.messages[0]?.id,
    loadMore() {
      if (shown?.cursor && !more.isPending) more.mutate(shown, { onSuccess: setHeld })
    },
    restart() {
      more.reset()
      setHeld(undefined)
    },
  }
}
