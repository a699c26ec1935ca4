// SPDX-License-Identifier: MIT
// One deployment, compiled together.
// solhint-disable one-contract-per-file
pragma solidity ^0.8.24;

import {ERC1155} from "@openzeppelin/contracts/token/ERC1155/ERC1155.sol";
import {ERC1155Holder} from "@openzeppelin/contracts/token/ERC1155/utils/ERC1155Holder.sol";
import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {Create2} from "@openzeppelin/contracts/utils/Create2.sol";
import {YarLib} from "crossyard/contracts/yar/YarLib.sol";
import {BaselineRequest, BaselineResponse} from "./Baseline.sol";

// What the SDK meets of YAR's deployed apps. The user is `msg.sender`, nothing is retried or refunded, a
// stand-in that leaves is held and not burned, and an ERC-20's must be deployed before its first transfer.

abstract contract BaselineApp {
    BaselineRequest private immutable _request;
    BaselineResponse private immutable _response;
    /// Never set, so each app's peers have its own address.
    mapping(uint256 chainId => address) public peers;

    modifier fromPeer() {
        require(msg.sender == address(_response) && _response.trustedYarTx().sender == address(this), "not peer!");
        _;
    }

    constructor(BaselineRequest request, BaselineResponse response) {
        (_request, _response) = (request, response);
    }

    function _post(uint256 chainId, bytes memory data) internal returns (YarLib.YarTX memory) {
        address self = address(this);
        // This is not `address.send`.
        // solhint-disable-next-line check-send-result
        return _request.send(YarLib.YarTX(block.chainid, self, msg.sender, chainId, self, 0, data, 0));
    }
}

contract BaselineMessenger is BaselineApp {
    uint256 public messageCount;

    constructor(BaselineRequest request, BaselineResponse response) BaselineApp(request, response) {}

    function sendTo(uint256 chainId, address to, string calldata text) external returns (YarLib.YarTX memory) {
        return _post(chainId, abi.encodeCall(this.sendFrom, (msg.sender, to, text)));
    }

    function sendFrom(address, address, string calldata) external fromPeer {
        messageCount++;
    }
}

abstract contract StandIn {
    BaselineBridge private immutable _bridge = BaselineBridge(msg.sender);

    function getOriginalTokenInfo() external view returns (uint256, address) {
        return _bridge.homeOf(address(this));
    }

    function issue(address to, uint256 id, uint256 amount) external {
        require(msg.sender == address(_bridge), "bridge!");
        _issue(to, id, amount);
    }

    function _issue(address to, uint256 id, uint256 amount) internal virtual;
}

contract StandIn20 is StandIn, ERC20("", "") {
    function _issue(address to, uint256, uint256 amount) internal override {
        _mint(to, amount);
    }
}

contract StandIn721 is StandIn, ERC721("", "") {
    function _issue(address to, uint256 id, uint256) internal override {
        _safeMint(to, id);
    }
}

contract StandIn1155 is StandIn, ERC1155("") {
    function _issue(address to, uint256 id, uint256 amount) internal override {
        _mint(to, id, amount, "");
    }
}

abstract contract BaselineBridge is BaselineApp {
    struct Home {
        uint256 chainId;
        address token;
    }

    mapping(address standIn => Home) private _homes;

    function isBridgedToken(address token) public view returns (bool) {
        return _homes[token].chainId != 0;
    }

    function homeOf(address token) public view returns (uint256, address) {
        return isBridgedToken(token) ? (_homes[token].chainId, _homes[token].token) : (block.chainid, token);
    }

    /// Even on the token's home chain.
    function getBridgedTokenAddress(uint256 chainId, address token) public view returns (address) {
        return Create2.computeAddress(keccak256(abi.encode(chainId, token)), keccak256(_standInCode()));
    }

    function _standIn(uint256 chainId, address token) internal returns (StandIn) {
        address local = getBridgedTokenAddress(chainId, token);
        if (!isBridgedToken(local)) Create2.deploy(0, keccak256(abi.encode(chainId, token)), _standInCode());
        _homes[local] = Home(chainId, token);
        return StandIn(local);
    }

    function _standInCode() internal pure virtual returns (bytes memory);
}

contract BaselineErc20Bridge is BaselineBridge {
    constructor(BaselineRequest request, BaselineResponse response) BaselineApp(request, response) {}

    function deployTo(address token, uint256 chainId) external returns (YarLib.YarTX memory) {
        (uint256 home, address original) = homeOf(token);
        return _post(chainId, abi.encodeCall(this.deployFrom, (home, original, "", "", 18)));
    }

    function deployFrom(uint256 home, address token, string calldata, string calldata, uint8) external fromPeer {
        require(!isBridgedToken(getBridgedTokenAddress(home, token)), "already exists!");
        _standIn(home, token);
    }

    function transferTo(address token, uint256 amount, uint256 chainId, address to)
        external
        payable
        returns (YarLib.YarTX memory)
    {
        require(msg.value == (token == address(0) ? amount : 0), "value!");
        if (token != address(0)) ERC20(token).transferFrom(msg.sender, address(this), amount);
        (uint256 home, address original) = homeOf(token);
        return _post(chainId, abi.encodeCall(this.transferFrom, (home, original, amount, to)));
    }

    function transferFrom(uint256 home, address token, uint256 amount, address to) external fromPeer {
        if (home != block.chainid) {
            require(isBridgedToken(getBridgedTokenAddress(home, token)), "before deploy bridged token!");
            _standIn(home, token).issue(to, 0, amount);
        } else if (token == address(0)) {
            Address.sendValue(payable(to), amount);
        } else {
            ERC20(token).transfer(to, amount);
        }
    }

    function _standInCode() internal pure override returns (bytes memory) {
        return type(StandIn20).creationCode;
    }
}

contract BaselineErc721Bridge is BaselineBridge {
    constructor(BaselineRequest request, BaselineResponse response) BaselineApp(request, response) {}

    function transferTo(address token, uint256 id, uint256 chainId, address to) external returns (YarLib.YarTX memory) {
        ERC721(token).transferFrom(msg.sender, address(this), id);
        (uint256 home, address original) = homeOf(token);
        return _post(chainId, abi.encodeCall(this.transferFrom, (home, original, id, "", "", "", to)));
    }

    function transferFrom(
        uint256 home,
        address token,
        uint256 id,
        string memory,
        string memory,
        string memory,
        address to
    ) external fromPeer {
        if (home == block.chainid) ERC721(token).safeTransferFrom(address(this), to, id);
        else _standIn(home, token).issue(to, id, 1);
    }

    function _standInCode() internal pure override returns (bytes memory) {
        return type(StandIn721).creationCode;
    }
}

contract BaselineErc1155Bridge is BaselineBridge, ERC1155Holder {
    constructor(BaselineRequest request, BaselineResponse response) BaselineApp(request, response) {}

    function transferToBatch(address token, uint256[] memory ids, uint256[] memory amounts, uint256 chainId, address to)
        external
        returns (YarLib.YarTX memory)
    {
        ERC1155(token).safeBatchTransferFrom(msg.sender, address(this), ids, amounts, "");
        (uint256 home, address original) = homeOf(token);
        string[] memory uris = new string[](ids.length);
        return _post(chainId, abi.encodeCall(this.transferFromBatch, (home, original, ids, amounts, uris, to)));
    }

    function transferFromBatch(
        uint256 home,
        address token,
        uint256[] memory ids,
        uint256[] memory amounts,
        string[] memory,
        address to
    ) external fromPeer {
        if (home == block.chainid) ERC1155(token).safeBatchTransferFrom(address(this), to, ids, amounts, "");
        else for (uint256 i = 0; i < ids.length; i++) _standIn(home, token).issue(to, ids[i], amounts[i]);
    }

    function _standInCode() internal pure override returns (bytes memory) {
        return type(StandIn1155).creationCode;
    }
}
