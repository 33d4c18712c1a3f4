import { mountResults } from '../../site/client/mount.js';
import { watchLeaving } from './busy.js';
import { mountCombobox } from './combobox.js';
import { mountCopyButton, mountEditor } from './editor.js';
import { mountLiveForm, watchHistory } from './live.js';

function mount(root: ParentNode): void {
  root.querySelectorAll<HTMLInputElement>('[data-suggest], [data-choices]').forEach(mountCombobox);
  root.querySelectorAll<HTMLFormElement>('form[data-live]').forEach(mountLiveForm);
  root.querySelectorAll('textarea').forEach(mountEditor);
  root.querySelectorAll('[data-copy]').forEach(mountCopyButton);
  mountResults(root);
}

addEventListener('keydown', (event) => {
  const isTyping = event.target instanceof Element && event.target.matches('input, textarea, select');
  if (event.key !== '/' || isTyping || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  document.querySelector<HTMLInputElement>('[role=search] input')?.focus();
});

watchHistory(mount);
watchLeaving();
mount(document);
