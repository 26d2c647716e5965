// Applies `--set KEY=VALUE` to a tree.
#pragma once

#include "scenario/yaml/node.h"

// Replaces `*root` by a copy that has the change. The new nodes carry the argument as their
// position, so that whatever refuses them later names it.
Status override_apply(Tree *tree, const char *argument, const Node **root, Error *err);
