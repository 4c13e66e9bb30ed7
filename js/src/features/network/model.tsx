// What a logical model itself does in each environment, and whether that is optimal.
import { useBench } from "../../bench";
import { Button } from "../../ui/controls";
import { idsAt, Scene } from "../../ui/scene";
import { Explained } from "../../ui/term";
import { Sliced } from "./parts";

export function ModelResponse() {
  const { views, link } = useBench();
  if (!views.basis?.methods.includes("model")) return null;
  const select = ({ target }: Event) => link.select(idsAt(target));
  return (
    <div class="pw-model-response">
      <h4>The model's own response</h4>
      <Sliced job="model_response" doing="Running the model" start="Run the model">
        {({ verdict, sentences = [], improvable = [], heat, profile }) => (
          <>
            <p data-verdict={verdict}>
              <Explained text={sentences.join(" ")} />{" "}
              {improvable.length > 0 && (
                <Button class="pw-link pw-chrome" onClick={() => link.select(improvable)}>
                  Select where it could be better
                </Button>
              )}
            </p>
            <div class="pw-maps">
              {heat && <Scene picture={heat} label="The model's response" onClick={select} />}
              {profile && (
                <Scene picture={profile} label="The model beside the front" onClick={select} />
              )}
            </div>
          </>
        )}
      </Sliced>
    </div>
  );
}
