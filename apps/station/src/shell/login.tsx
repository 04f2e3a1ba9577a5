import { DISCLAIMER } from '@wardbeat/display';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { logIn, session } from '../state/session';
import { messageOf } from '../state/toasts';
import { Button } from '../ui/button';
import { Brand } from './brand';

export function Login(): JSX.Element {
  const [problem, setProblem] = useState('');
  const wasMonitoring = session.value !== null;

  function submit(event: SubmitEvent & { currentTarget: HTMLFormElement }): void {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    logIn({ name: String(fields.get('name')), password: String(fields.get('password')) }).catch((error) =>
      setProblem(messageOf(error)),
    );
  }

  return (
    <main class="login">
      {wasMonitoring && (
        <p class="notice connection-lost" role="alert">
          The login has ended. This station shows no alarms until someone logs in.
        </p>
      )}
      <form class="card stack" onSubmit={submit}>
        <Brand />
        <h1>Log in to the central station</h1>
        <label class="field">
          <span>Name</span>
          <input class="input" name="name" autocomplete="username" autocapitalize="none" required autofocus />
        </label>
        <label class="field">
          <span>Password</span>
          <input class="input" name="password" type="password" autocomplete="current-password" required />
        </label>
        {problem && (
          <p class="problem" role="alert">
            {problem}
          </p>
        )}
        <Button type="submit" look="primary">
          Log in
        </Button>
      </form>
      <p class="disclaimer">{DISCLAIMER}</p>
    </main>
  );
}
