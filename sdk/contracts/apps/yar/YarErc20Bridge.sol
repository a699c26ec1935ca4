// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {YarApp} from "../../yar/YarApp.sol";
import {YarLib} from "../../yar/YarLib.sol";
import {BridgedErc20} from "./BridgedErc20.sol";
import {TokenMetadata} from "./TokenMetadata.sol";
import {YarTokenBridge} from "./YarTokenBridge.sol";

/// Bridges ERC-20 tokens, and the chain's coin as token zero. Rebasing tokens are not supported.
contract YarErc20Bridge is YarTokenBridge, ReentrancyGuardTransient {
    using SafeERC20 for IERC20;

    address private constant COIN = address(0);

    string private _coinName;
    string private _coinSymbol;

    error YarBridgeTooLittleCoin(uint256 sent, uint256 amount);
    error YarBridgeNotAToken(address token);

    constructor(address yarRequest_, address yarResponse_, string memory coinName, string memory coinSymbol)
        YarApp(yarRequest_, yarResponse_)
        YarTokenBridge(new BridgedErc20())
    {
        _coinName = coinName;
        _coinSymbol = coinSymbol;
    }

    /// Deploys the token's stand-in ahead of the first transfer, which would otherwise do it.
    function deployTo(address token, uint256 targetChainId) external payable returns (YarLib.YarTX memory) {
        return _sendToPeer(targetChainId, abi.encodeCall(this.receiveToken, (_describeErc20(token))));
    }

    /// Coin beyond what is bridged is a deposit for the user.
    function transferTo(address token, uint256 amount, uint256 targetChainId, address recipient)
        external
        payable
        nonReentrant
        returns (YarLib.YarTX memory)
    {
        bytes memory assets = abi.encode(_describeErc20(token), _take(token, amount));
        return _depart(targetChainId, recipient, assets, token == COIN ? msg.value - amount : msg.value);
    }

    /// The YarTX of `transferTo`, for a quote before the user has approved anything.
    function previewTransfer(address token, uint256 amount, uint256 targetChainId, address recipient)
        external
        view
        returns (YarLib.YarTX memory)
    {
        return _transfer(targetChainId, recipient, abi.encode(_describeErc20(token), amount));
    }

    function receiveToken(Token calldata token) external onlyPeer {
        _localToken(token);
    }

    function _release(address to, bytes memory assets) internal override {
        (Token memory token, uint256 amount) = abi.decode(assets, (Token, uint256));
        address local = _localToken(token);
        if (local == COIN) Address.sendValue(payable(to), amount);
        else if (_isBridged(local)) BridgedErc20(local).mint(to, amount);
        else IERC20(local).safeTransfer(to, amount);
    }

    /// Returns what arrived, since a token may keep a part.
    function _take(address token, uint256 amount) private returns (uint256) {
        if (token == COIN) {
            if (msg.value < amount) revert YarBridgeTooLittleCoin(msg.value, amount);
            return amount;
        }
        if (_isBridged(token)) {
            BridgedErc20(token).burn(_msgSender(), amount);
            return amount;
        }
        uint256 held = IERC20(token).balanceOf(address(this));
        IERC20(token).safeTransferFrom(_msgSender(), address(this), amount);
        return IERC20(token).balanceOf(address(this)) - held;
    }

    function _describeErc20(address local) private view returns (Token memory token) {
        if (local == COIN) return Token(Origin(block.chainid, COIN), _coinName, _coinSymbol, 18);
        // Else anyone could fix blank metadata for an address that gets its token later.
        if (local.code.length == 0) revert YarBridgeNotAToken(local);
        token = _describe(local);
        token.decimals = TokenMetadata.readDecimals(local);
    }
}
