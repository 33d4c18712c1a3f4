import { element } from '../../site/client/dom.js';

export function mountEditor(editor: HTMLTextAreaElement): void {
  editor.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    editor.form?.requestSubmit();
  });
  for (const button of document.querySelectorAll<HTMLElement>('[data-insert]')) {
    button.onclick = () => {
      editor.setRangeText(button.textContent, editor.selectionStart, editor.selectionEnd, 'end');
      editor.focus();
    };
  }
}

export function mountCopyButton(block: Element): void {
  const text = block.textContent;
  const button = element('button', { type: 'button', className: 'copy', ariaLive: 'polite' }, 'Copy');
  button.onclick = async () => {
    button.textContent = await navigator.clipboard.writeText(text).then(
      () => 'Copied',
      () => 'Not copied',
    );
  };
  const holder = element('div', { className: 'copyable' });
  block.replaceWith(holder);
  holder.append(block, button);
}
