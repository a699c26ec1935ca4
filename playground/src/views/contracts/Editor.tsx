import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language'
import { lintGutter, setDiagnostics } from '@codemirror/lint'
import { tags } from '@lezer/highlight'
import { parser } from '@replit/codemirror-lang-solidity'
import { basicSetup, EditorView } from 'codemirror'
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react'
import type { Problem } from '../../lib/solidity.ts'

// The parser gives NatSpec tags of its own, which no style knows.
const solidity = StreamLanguage.define({
  ...parser,
  tokenTable: { ...parser.tokenTable, doc: tags.docComment, docReserve: tags.docComment },
})

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.modifier], color: 'var(--beta)' },
  { tag: [tags.typeName, tags.standard(tags.name)], color: 'var(--alpha)' },
  { tag: [tags.string, tags.regexp], color: 'var(--ismp)' },
  { tag: [tags.number, tags.bool, tags.atom], color: 'var(--yar)' },
  { tag: [tags.comment, tags.docComment, tags.meta], color: 'var(--muted)', fontStyle: 'italic' },
])

const control = {
  background: 'var(--surface)',
  border: '1px solid var(--line-strong)',
  borderRadius: '4px',
  color: 'var(--text)',
  fontSize: 'var(--small)',
}

const tint = (colour: string): string => `color-mix(in srgb, var(--${colour}) 22%, transparent)`

// CodeMirror's own colours are for a light page. These follow the page's theme.
const theme = EditorView.theme({
  '&': { fontSize: 'var(--small)', height: '100%' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.6' },
  '.cm-gutters': { background: 'var(--sunken)', border: 'none', color: 'var(--muted)' },
  '.cm-cursor': { borderColor: 'var(--text)' },
  '.cm-activeLine, .cm-activeLineGutter': { background: 'transparent' },
  '.cm-selectionBackground': { background: 'var(--line-strong) !important' },
  '.cm-selectionMatch': { background: tint('muted') },
  '.cm-searchMatch': { background: tint('warn') },
  '.cm-searchMatch-selected': { outline: '1px solid var(--warn)' },
  '.cm-tooltip, .cm-panels': { background: 'var(--surface)', color: 'var(--text)', zIndex: '1' },
  '.cm-tooltip, .cm-panels-bottom': { borderColor: 'var(--line-strong)' },
  '.cm-panel.cm-search label': { fontSize: 'var(--small)' },
  '.cm-textfield, .cm-button, .cm-button:active, .cm-foldPlaceholder': control,
  '.cm-textfield::placeholder': { color: 'var(--muted)' },
})

type EditorProps = { source: string; problems: Problem[]; onChange: (source: string) => void }

export function Editor({ source, problems, onChange }: EditorProps): ReactNode {
  const parent = useRef<HTMLDivElement>(null)
  const [view, setView] = useState<EditorView>()
  const firstSource = useEffectEvent(() => source)
  const report = useEffectEvent((text: string) => text !== source && onChange(text))

  useEffect(() => {
    const created = new EditorView({
      parent: parent.current ?? undefined,
      // Or the first undo would empty it.
      doc: firstSource(),
      extensions: [
        [basicSetup, solidity, lintGutter(), syntaxHighlighting(colours), theme],
        EditorView.contentAttributes.of({ 'aria-label': 'Solidity source', tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged) report(state.doc.toString())
        }),
      ],
    })
    setView(created)
    return () => created.destroy()
  }, [])

  useEffect(() => {
    if (view && view.state.doc.toString() !== source)
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: source } })
  }, [view, source])

  useEffect(() => {
    const diagnostics = problems.flatMap(({ span, ...rest }) =>
      span ? { ...rest, from: span.start, to: span.end } : [],
    )
    view?.dispatch(setDiagnostics(view.state, diagnostics))
  }, [view, problems])

  return <div ref={parent} className="editor" />
}
