import { computed, signal } from '@preact/signals';
import { isValid } from '../../shared/inspection/finding';
import type { FileState } from '../../shared/protocol/file-state';
import type { EditState } from '../../shared/protocol/webview';

export const fileState = signal<FileState | undefined>(undefined);
export const editState = signal<EditState>({ changed: [] });

/** Undefined while there are no bytes to show. */
export const file = computed(() => (fileState.value && 'size' in fileState.value ? fileState.value : undefined));
export const contentId = computed(() => file.value?.contentId);
export const revision = computed(() => file.value?.revision);
export const fileSize = computed(() => file.value?.size ?? 0);
export const findings = computed(() => file.value?.findings ?? []);
export const hasPrograms = computed(() => file.value?.exports !== undefined);
export const canEvaluate = computed(() => hasPrograms.value && isValid(findings.value));
