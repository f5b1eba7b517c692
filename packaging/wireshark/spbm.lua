-- A Wireshark dissector for SPBM's frames, in every protocol. The manual's wire-format page and
-- the page of each protocol describe them.
--
--   tshark -X lua_script:spbm.lua -r capture.pcap     or copy it to ~/.local/lib/wireshark/plugins/

local spbm = Proto("spbm", "SPBM mesh multicast")
local ip = Dissector.get("ip")

local malformed = ProtoExpert.new("spbm.malformed", "Malformed frame", expert.group.MALFORMED, expert.severity.ERROR)
local unknown = ProtoExpert.new("spbm.unknown", "Unknown to this release", expert.group.UNDECODED, expert.severity.WARN)
local trailing = ProtoExpert.new("spbm.trailing", "Bytes after the message", expert.group.UNDECODED, expert.severity.NOTE)
spbm.experts = { malformed, unknown, trailing }

-- Fields. A field's filter name is spbm.NAME, and its label is its name in words.

local fields, sizes = {}, {}

local function label(name)
  return (name:gsub("^.*%.", ""):gsub("_", " "):gsub("^%l", string.upper))
end

local function declare(kind, size, names, display, values, mask)
  for name in names:gmatch("%S+") do
    sizes[name] = size
    fields[name] = ProtoField.new(label(name), "spbm." .. name, kind, values, display, mask)
  end
end

local NUMBERS = { ftypes.UINT8, ftypes.UINT16, ftypes.UINT24, ftypes.UINT32, [6] = ftypes.UINT64 }

local function numbers(size, names, values, mask)
  declare(NUMBERS[size], size, names, base.DEC, values, mask)
end

local function codes(size, names, mask)
  declare(NUMBERS[size], size, names, base.HEX, nil, mask)
end

local function from_zero(...)
  local values = {}
  for index, name in ipairs({ ... }) do
    values[index - 1] = name
  end
  return values
end

local PROTOCOL_NAMES = {
  "spbm", "spbm-classic", "cbf-basic", "cbf-area", "cbf-select", "odmrp", "maodv", "amdlm", "mdlm", "flood",
}

numbers(1, "version", nil, 0xf0)
numbers(1, "is_handshake", nil, 0x04)
numbers(1, "is_sealed", nil, 0x02)
numbers(1, "is_fragment", nil, 0x01)
numbers(1, "has_position", nil, 0x80)
numbers(1, "protocol", PROTOCOL_NAMES, 0x7f)
numbers(1, "type hop_limit hops hops_left count tier budget radius distance claim_version")
numbers(1, "link_failures walk.steps has_members")
numbers(2, "length group x y long_count fragment.number walk.crossing")
numbers(3, "fragment.offset fragment.total_length")
numbers(4, "sequence round group_sequence probe")
numbers(6, "stamp")
codes(1, "key")
codes(2, "area")
codes(3, "next_hop_tag")
codes(4, "epoch member receipt square walk.first_edge walk.marked_edge")
codes(6, "session")
declare(ftypes.ETHER, 6, "origin node source next_hop leader upstream")
declare(ftypes.BYTES, 0, "sealed_content authentication_tag tag group_bitmap fragment.data")

numbers(1, "route_kind", { [0] = "forward", [1] = "forward and answer", [0x80] = "rescue", [0x81] = "crowd" })
numbers(1, "update.full", nil, 0x80)
numbers(1, "update.counter", nil, 0x7f)
codes(3, "greeting.tag", 0xfffff8)
numbers(3, "greeting.quality", nil, 0x06)
numbers(3, "greeting.answer_at_once", nil, 0x01)
numbers(2, "advert.scope", nil, 0xf800)
numbers(2, "advert.shared_tier", nil, 0x07c0)
numbers(2, "advert.detour", nil, 0x0030)
numbers(2, "advert.zone", from_zero("the sender's area", "another area", "no position"), 0x000c)
numbers(2, "advert.same_groups", nil, 0x0002)
numbers(2, "advert.doubted", nil, 0x0001)
numbers(1, "destination.kind", from_zero("square", "point", "neighbour", "node"), 0xc0)
numbers(1, "destination.walking", nil, 0x20)
numbers(1, "destination.tag_length", nil, 0x0f)
numbers(1, "cbf.repeated", nil, 0x20)
numbers(1, "cbf.course", from_zero("position", "hops", "arrived"), 0x18)
numbers(1, "cbf.role", from_zero("zone 0", "zone 1", "zone 2", "zone 3", "confirm", "offer", "hand over"), 0x07)
numbers(1, "odmrp.kind", from_zero("forwarding group", "join query", "flood"))
numbers(1, "odmrp.wants_acknowledgement", nil, 0x02)
numbers(1, "odmrp.was_named", nil, 0x01)
numbers(1, "maodv.purpose", from_zero("route from outside", "join", "repair", "merge"))
numbers(1, "maodv.action", from_zero("use the route", "join", "prune", "lead", "refuse a join"))
numbers(1, "amdlm.cause", from_zero("refresh", "join", "leave", "move"))
numbers(2, "amdlm.has_members", nil, 0x8000)
numbers(2, "amdlm.age", nil, 0x7fff)
numbers(4, "survey.number")
numbers(1, "survey.kind", from_zero("question", "answers", "summons", "receipt"))
numbers(1, "survey.serial")
numbers(2, "survey.cost")
numbers(3, "survey.airtime")
declare(ftypes.BYTES, 0, "survey.report")
spbm.fields = fields

local function bits(value, shift, width)
  return math.floor(value / 2 ^ shift) % (2 ^ width)
end

-- A cursor adds what it reads to its tree. Reading past its end abandons the frame.

local Cursor = {}
Cursor.__index = Cursor

local function cursor(buffer, tree, pinfo, at, stop)
  return setmetatable({ buffer = buffer, tree = tree, pinfo = pinfo, at = at, stop = stop }, Cursor)
end

function Cursor:left()
  return self.stop - self.at
end

function Cursor:take(size)
  if size < 0 or size > self:left() then
    error(malformed)
  end
  self.at = self.at + size
  return size > 0 and self.buffer(self.at - size, size) or nil
end

-- Reads fields in turn, and returns the last one's value. Those joined by | share their bytes.
function Cursor:read(names)
  local value
  for word in names:gmatch("%S+") do
    local range = self:take(sizes[word:match("[^|]+")])
    for name in word:gmatch("[^|]+") do
      self.tree:add(fields[name], range)
    end
    value = range:len() <= 4 and range:uint() or nil
  end
  return value
end

function Cursor:bytes(name, size)
  local range = self:take(size)
  if range then
    self.tree:add(fields[name], range)
  end
  return range
end

-- Reads under a heading. `what` is a function, or names for read.
function Cursor:part(title, what)
  local outer, start = self.tree, self.at
  self.tree = outer:add(self.buffer(math.min(start, self.buffer:len() - 1), 0), title)
  if type(what) == "string" then
    self:read(what)
  else
    what(self)
  end
  self.tree:set_len(self.at - start)
  self.tree = outer
end

function Cursor:list(count_field, title, what)
  for _ = 1, self:read(count_field) do
    self:part(title, what)
  end
end

function Cursor:until_end(title, what)
  while self:left() > 0 do
    self:part(title, what)
  end
end

function Cursor:finish()
  if self:left() > 0 then
    self.tree:add_tvb_expert_info(trailing, self:take(self:left()))
  end
end

-- Reads a length, and then exactly that much under a heading.
function Cursor:block(title, what)
  local size, stop = self:read("length"), self.stop
  if size > self:left() then
    error(malformed)
  end
  self.stop = self.at + size
  self:part(title, what)
  self:finish()
  self.stop = stop
end

-- What several protocols share.

local function nothing() end

local function groups(c)
  local count = c:read("count")
  if count == 255 then
    c:bytes("group_bitmap", 512)
  else
    c:read(string.rep("group ", count))
  end
end

local function destination(c)
  local first = c:read("destination.kind|destination.walking|destination.tag_length")
  c:read(({ "square", "x y", "node", "node x y" })[bits(first, 6, 2) + 1])
  c:bytes("tag", first % 16)
  if bits(first, 5, 1) == 1 then
    c:part("Perimeter walk", "x y walk.crossing walk.first_edge walk.marked_edge walk.steps")
  end
end

local function geographic_route(c)
  c:read("link_failures")
  c:until_end("Destination", destination)
end

-- spbm and the three kinds of CBF.

local function advert(c)
  c:read("member claim_version distance")
  local flags = c:read("advert.scope|advert.shared_tier|advert.detour|advert.zone|advert.same_groups|advert.doubted")
  c:read(({ "x y", "area x y", "" })[bits(flags, 2, 2) + 1] or error(malformed))
  if bits(flags, 1, 1) == 0 then
    c:part("Groups", groups)
    c:list("count", "Groups of a larger piece", function()
      c:read("tier")
      groups(c)
    end)
  end
end

local function update(c)
  c:read("update.full|update.counter")
  c:list("count", "Greeting", "greeting.tag|greeting.quality|greeting.answer_at_once")
  c:list("long_count", "Advert", advert)
end

local function targets(c)
  c:list("count", "Destination", "member tier budget")
end

local function spbm_route(c)
  local kind = c:read("route_kind")
  if kind == 0x80 then
    c:read("radius hops_left")
    targets(c)
  elseif kind == 0x81 then
    c:read("square")
  elseif kind > 1 then
    error(unknown)
  elseif c.pinfo.dl_dst ~= Address.ether("ff:ff:ff:ff:ff:ff") then
    targets(c)
  else
    c:until_end("Next hop", function()
      c:read("next_hop_tag")
      targets(c)
    end)
  end
end

local function claims(c)
  c:until_end("Claim", function()
    local first = c:read("cbf.repeated|cbf.course|cbf.role")
    c:read("tier member")
    c:read(({ "claim_version x y", "hops", "" })[bits(first, 3, 2) + 1] or error(malformed))
  end)
end

local function cbf_route(c)
  if c:left() > 0 and c.buffer(c.at, 1):uint() >= 0x80 then
    spbm_route(c)
  else
    claims(c)
  end
end

local function notice(c)
  c:read("origin epoch sequence")
  c:block("Claims", claims)
end

-- AMDLM and MDLM.

local function server(c)
  c:read("group square")
  c:list("long_count", "Link", "square amdlm.has_members|amdlm.age")
end

local function routed(title, what)
  return function(c)
    c:read("hops_left")
    c:block(title, what)
    c:block("Route", geographic_route)
  end
end

local function server_beacon(c)
  c:part("Groups", groups)
  c:list("count", "Server", server)
end

-- Each protocol's data route and its messages by type, in the order of PROTOCOL_NAMES.

local function list_of(title, what)
  return function(c)
    c:list("count", title, what)
  end
end

local STANDING = " leader group_sequence hops "
local CBF = { route = cbf_route, { "Update", update }, [32] = { "Notice", notice } }
local SERVERS = {
  route = geographic_route,
  { "Beacon", server_beacon },
  { "Report", routed("Report", "group square has_members amdlm.cause") },
  { "Handover", routed("Server", server) },
}
local PROTOCOLS = {
  {
    route = spbm_route,
    { "Update", update },
    { "Answer", "receipt" },
    { "Warning", "node" },
    { "Ping", nothing },
  },
  {
    route = geographic_route,
    { "Beacon", nothing },
    { "Announce", groups },
    {
      "Update",
      function(c)
        c:read("origin epoch sequence square")
        groups(c)
      end,
    },
  },
  CBF,
  CBF,
  CBF,
  {
    route = "odmrp.kind hops",
    { "Join reply", list_of("Entry", "source group round next_hop odmrp.wants_acknowledgement|odmrp.was_named") },
    { "Join acknowledgement", "source group round" },
  },
  {
    route = nothing,
    { "Route request", "origin epoch sequence group maodv.purpose" .. STANDING .. "hops_left" },
    { "Route reply", "origin epoch sequence group" .. STANDING .. "distance" },
    { "Activation", "maodv.action group origin" },
    { "Group hello", "origin epoch sequence group group_sequence hops" },
    { "Hello", list_of("Tree", "group" .. STANDING .. "upstream") },
  },
  SERVERS,
  SERVERS,
  { route = nothing },
}

local NODE_MESSAGES = {
  [0xf0] = {
    "Trace answer",
    function(c)
      c:read("probe")
      c:read(string.rep("node ", c:read("count")))
    end,
  },
  [0xf2] = {
    "Survey",
    function(c)
      local kind = c:read("survey.number survey.kind")
      c:read(({ [0] = "node survey.cost", "survey.serial survey.airtime" })[kind] or "survey.serial")
      if kind == 1 then
        c:until_end("Report", function()
          local length = c:read("length")
          c:read("node")
          c:bytes("survey.report", length - 6)
        end)
      elseif kind == 2 then
        c:until_end("Hop", "node")
      end
    end,
  },
}

-- The body and the envelope.

local function data(c, protocol, root)
  c:part("Data", function()
    c:read("origin epoch sequence hop_limit")
    c:block("Route", protocol.route)
  end)
  local packet = c:take(c:left()) or error(malformed)
  c.pinfo.cols.protocol:append("/")
  c.pinfo.cols.protocol:fence()
  c.pinfo.cols.info:append(": ")
  c.pinfo.cols.info:fence()
  ip:call(packet:tvb(), c.pinfo, root)
end

local function body(c, root)
  local first = c:read("has_position|protocol")
  local kind = c:read("type")
  c:read(first >= 0x80 and "area x y" or "area")
  local protocol = PROTOCOLS[first % 0x80] or error(unknown)
  local message = kind == 0 and { "Data" } or NODE_MESSAGES[kind] or protocol[kind] or error(unknown)
  c.pinfo.cols.info = PROTOCOL_NAMES[first % 0x80] .. " " .. message[1]
  if kind == 0 then
    data(c, protocol, root)
  else
    c:part(message[1], message[2])
    c:finish()
  end
end

-- Bodies that lack fragments, by sender and number; whole ones, by the frame that completed them.
local partial, whole

function spbm.init()
  partial, whole = {}, {}
end

local function collect(key, offset, total, piece)
  local pieces = partial[key] or {}
  partial[key] = pieces
  pieces[offset] = piece:raw()
  local ordered, at = {}, 0
  while pieces[at] do
    ordered[#ordered + 1] = pieces[at]
    at = at + #pieces[at]
  end
  if at == total then
    partial[key] = nil
    return table.concat(ordered)
  end
end

local function fragment(c, root)
  local number = c:read("fragment.number")
  local offset = c:read("fragment.offset")
  local total = c:read("fragment.total_length")
  local piece = c:bytes("fragment.data", c:left()) or error(malformed)
  local frame = c.pinfo.number
  c.pinfo.cols.info = string.format("Fragment at %d of %d bytes", offset, total)
  if whole[frame] == nil then
    whole[frame] = collect(tostring(c.pinfo.dl_src) .. number, offset, total, piece) or false
  end
  if whole[frame] then
    local buffer = ByteArray.new(whole[frame], true):tvb("Reassembled body")
    body(cursor(buffer, c.tree, c.pinfo, 0, total), root)
  end
end

local function envelope(c, root)
  local first = c:read("version|is_handshake|is_sealed|is_fragment")
  local length = c:read("length")
  if length > c:left() then
    error(malformed)
  end
  c.stop = c.at + length
  if first == 0x10 then
    body(c, root)
  elseif first == 0x11 then
    fragment(c, root)
  else
    c.pinfo.cols.info = ({ [0x12] = "Sealed", [0x13] = "Sealed fragment", [0x16] = "Handshake" })[first]
      or error(unknown)
    c:read("key session stamp")
    c:bytes("sealed_content", c:left() - 16)
    c:bytes("authentication_tag", 16)
  end
end

function spbm.dissector(buffer, pinfo, root)
  pinfo.cols.protocol = "SPBM"
  local tree = root:add(spbm, buffer())
  local ok, fault = pcall(envelope, cursor(buffer, tree, pinfo, 0, buffer:len()), root)
  if not ok then
    if type(fault) == "string" then
      error(fault, 0)
    end
    tree:add_proto_expert_info(fault)
  end
end

-- For another radio.ethertype, use Decode As.
DissectorTable.get("ethertype"):add(0x88b5, spbm)
