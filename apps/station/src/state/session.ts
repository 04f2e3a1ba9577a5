import { computed, signal } from '@preact/signals';
import type { Login, Session } from '@wardbeat/protocol';
import { needsLogin } from '../api/http';
import { api } from '../api/routes';

/** It outlasts an expired login, so that the station can tell an interruption from a first visit. */
export const session = signal<Session | null>(null);

/** A viewer looks; acknowledging and every change need a clinician or an admin. */
export const mayAct = computed(() => session.value !== null && session.value.role !== 'viewer');

/** `wardbeat review` has recordings, and no beds or open alarms. */
export const isReviewOnly = computed(() => session.value?.reviewOnly === true);

export async function loadSession(): Promise<void> {
  session.value = await api.session();
  needsLogin.value = false;
}

export async function logIn(login: Login): Promise<void> {
  const previous = session.value;
  await api.logIn(login);
  // Someone else may see other wards, so nothing on this page can be kept for them.
  if (previous && previous.name !== login.name) location.reload();
  else await loadSession();
}

export async function logOut(): Promise<void> {
  await api.logOut();
  // A fresh page holds nothing about any patient.
  location.reload();
}
