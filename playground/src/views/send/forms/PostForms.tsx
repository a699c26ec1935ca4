import { toModuleId } from 'crossyard'
import type { ReactNode } from 'react'
import { stringToHex } from 'viem'
import { complete, parseBytes } from '../../../lib/inputs.ts'
import { useKept } from '../../../lib/kept.tsx'
import { ismpChains, para } from '../../../network/devnet.ts'
import { mailbox } from '../../../network/samples.ts'
import { AddressInput, useAddressField } from '../../../parts/AddressInput.tsx'
import { Checkbox, TextInput, useField } from '../../../ui/fields.tsx'
import { Composer } from '../Composer.tsx'
import { postDraft, questionDraft } from '../drafts/ismp.ts'
import { useEnds, useTerms } from './shared.tsx'

export function PostForm(): ReactNode {
  const [ends, endsFields] = useEnds(ismpChains)
  const [terms, termsFields] = useTerms(ends)
  const receiver = useAddressField(
    ends.to === para ? toModuleId('echo') : mailbox.address,
    ends.to === para ? 'module' : 'receiver',
  )
  const [isHex, setHex] = useKept('isHex', false)
  const body = useField(
    'Hello from afar',
    (text) => (isHex ? parseBytes(text) : stringToHex(text)),
    'body',
  )
  const post = complete({ ...ends, receiver: receiver.value, body: body.value })
  return (
    <Composer
      title="POST request"
      lead="The hub checks a proof of it from the source, and the destination one from the hub, before onAccept runs."
      draft={post && terms && postDraft({ ...post, ...terms })}
    >
      {endsFields}
      <AddressInput label="Receiver" field={receiver} />
      <TextInput label="Body" field={body} className={isHex ? 'mono' : undefined} />
      <Checkbox isChecked={isHex} onChange={setHex}>
        Read it as hex
      </Checkbox>
      {termsFields}
    </Composer>
  )
}

export function QuestionForm(): ReactNode {
  const [ends, endsFields] = useEnds()
  const [terms, termsFields] = useTerms(ends)
  const question = useField('Anybody there?', String, 'text')
  return (
    <Composer
      title="POST with a response"
      lead="The sample Mailbox sends your text to its twin, whose answer is proven all the way back."
      draft={terms && questionDraft({ ...ends, ...terms, text: question.text })}
    >
      {endsFields}
      <TextInput label="Text" field={question} />
      {termsFields}
    </Composer>
  )
}
