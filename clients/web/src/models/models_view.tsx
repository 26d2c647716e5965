// Every version of every trained model, and the ways to get another.
import { useEffect, useState } from "preact/hooks";
import { jobHref, modelHref } from "../state/address.js";
import { takeOfferedFile } from "../state/handover.js";
import type { Lobby } from "../state/lobby.js";
import { Button, Fetching, pickFile, Section, useFileDrop, usePolled } from "../ui/kit/index.js";
import { Page } from "../ui/page.js";
import { ModelTable } from "./model_table.js";
import { TrainForm } from "./train_form.js";

export function ModelsView({ lobby }: { lobby: Lobby }) {
  const { value, error, refresh } = usePolled(lobby, (client) => client.models.list());
  const [training, setTraining] = useState(false);
  const take = (file: File | undefined) =>
    lobby.attempt(async () => {
      if (!file) return;
      if (value && file.size > value.maxImportBytes)
        throw new Error(`${file.name} is too large to upload; use throng models import`);
      const { model } = await lobby.client.models.import(new Uint8Array(await file.arrayBuffer()));
      location.assign(modelHref(model));
    });
  useEffect(() => void take(takeOfferedFile()), []);
  const { dropping, handlers } = useFileDrop(take);
  const actions = (
    <>
      <Button icon="upload" disabled={!lobby.connected} onClick={() => pickFile("").then(take)}>
        Import
      </Button>
      <Button kind="primary" icon="plus" onClick={() => setTraining(true)}>
        Train
      </Button>
    </>
  );
  return (
    <Page title="Models" actions={actions}>
      <div class={dropping ? "home dropping" : "home"} {...handlers}>
        <Fetching what="models" {...{ value, error, refresh }} />
        {value?.kinds.map(({ name, help }) => {
          const models = value.models.filter(({ kind }) => kind === name);
          return (
            <Section key={name} title={`${name}: ${help}`}>
              {models.length > 0 ? (
                <ModelTable {...{ lobby, models }} onDeleted={refresh} />
              ) : (
                <p class="vacant">None yet. Train one, or drop a model’s file here.</p>
              )}
            </Section>
          );
        })}
      </div>
      {training && (
        <TrainForm
          lobby={lobby}
          onStarted={({ id }) => location.assign(jobHref(id))}
          onClose={() => setTraining(false)}
        />
      )}
    </Page>
  );
}
