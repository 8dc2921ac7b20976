#!/bin/sh
# A user's script, written for the first release. Each step prints its exit code and its JSON on one line.
step() {
  json=$(sentry "$@" --json 2>"$TMPDIR/errors")
  code=$?
  [ -n "$json" ] || json=$(tail -n 1 "$TMPDIR/errors" | sed 's/,"message".*/}}/')
  printf '{"step":"%s","code":%d,"json":%s}' "$*" "$code" "$json" | tr -d '\n'
  echo
}

step whoami
step orgs --fields slug,name
step --org acme projects --fields slug,platform
step issues acme/shop -n 2 --sort freq --fields shortId,title,count
step issues acme/shop -n 2 --sort freq --fields shortId -c next
step issue acme/SHOP-4K --fields id,status,project.slug,event.eventID,trace.traceId
step issue events acme/SHOP-4K -l 2 --fields eventID
step issue tags acme/SHOP-4K --fields key
step issue explain acme/SHOP-4K
step issue fix acme/SHOP-4K --verify false --fields outcome,applied,verification.passed,patches
step issue fix acme/SHOP-4K --apply --fields issue,engine,status,outcome,reason,applied,conflicts,pr_urls,question
step issue fix acme/SHOP-4K --apply --fields outcome
step issue undo --fields issue,restored,removed
step issue assign acme/SHOP-4K me --fields shortId,assignedTo.email
step issue ignore acme/SHOP-4K --fields shortId,status
step issue reopen acme/SHOP-4K --fields shortId,status
step issue resolve acme/SHOP-4K --fields shortId,status
step dashboard list acme/ --fields title
step project create acme/jobs:node --team checkout --fields project.slug,teamSlug
step project delete acme/jobs
step project rm acme/jobs --yes
step api /organizations/acme/teams/ --fields slug
step issue view acme/SHOP-404
step issue list acme/shop --limit 0
step issue veiw acme/SHOP-4K
step issue fix
