-- Types two mistakes into the touch example. Neovim must show what `kitcomp check` finds.
local function await(what, holds)
  assert(vim.wait(30000, holds), "never came: " .. what)
end

vim.api.nvim_buf_set_lines(0, -1, -1, false, { '  #ZL 0, 0, "Größe", STATUS_X', "  #MN 99" })
await("two findings", function() return #vim.diagnostic.get(0) == 2 end)
local shown = vim.diagnostic.get(0)

vim.cmd("silent write")
local checked = vim.fn.systemlist("kitcomp check panel.kmc --message-format json 2>/dev/null")
assert(#checked == #shown)
for index, line in ipairs(checked) do
  local finding, diagnostic = vim.fn.json_decode(line), shown[index]
  assert(finding.code == (diagnostic.code or diagnostic.user_data.lsp.code) and finding.line == diagnostic.lnum + 1)
  assert(vim.startswith(diagnostic.message, finding.message))
end
-- Neovim counts bytes, and the server UTF-16 units.
assert(vim.fn.getline(shown[1].lnum + 1):sub(shown[1].col + 1, shown[1].end_col) == "STATUS_X")

vim.fn.search("#MN \\zsLAYOUT", "w")
local answers = vim.lsp.buf_request_sync(0, "textDocument/definition", vim.lsp.util.make_position_params(0, "utf-16"), 30000)
assert(vim.endswith(select(2, next(answers)).result[1].uri, "/panel.kmi"))

vim.api.nvim_buf_set_lines(0, -3, -1, false, {})
await("no findings", function() return #vim.diagnostic.get(0) == 0 end)
vim.cmd("quitall!")
